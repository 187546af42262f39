#pragma once

#include "core/audio/recording_info.h"

#include <QStringList>

namespace chirpscope {

/// Sets `info.startTime` from its metadata or else its name, and adds a field that says which.
/// Follows clockRules(), and warns where the sources disagree.
void findStartTime(RecordingInfo& info, QStringList& warnings);

/// How many times slower than life the file plays, by its metadata. `info.sampleRate` is still the
/// header's.
double statedTimeExpansion(const RecordingInfo& info, QStringList& warnings);

} // namespace chirpscope
