#pragma once

#include "core/audio/container.h"
#include "core/audio/recording_info.h"

// What a WAV file notes about places within its audio. Damage ends a list, and is never an error.
namespace chirpscope {

/// From the `cue` chunk, with the names and lengths of the `adtl` list, in order of time.
QList<Marker> markersIn(const Container& container);

/// Sets `info.pauses`, and the field "harp|Start", from the parts that an XWAV file lists.
/// `info.sampleRate` is still the header's.
void readHarpParts(const Container& container, RecordingInfo& info, QStringList& warnings);

} // namespace chirpscope
