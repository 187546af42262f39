#pragma once

#include "core/document/event.h"

#include <span>

namespace chirpscope {

/// The words of the column `f0_source`, for a track that was not edited and for one that was.
inline const QStringList trackSources{"traced", "edited"};

/// One row for each point of each event's track, as a .csv, a .tsv or an .xlsx, whole or not at
/// all.
void writeEventTracks(const QString& path, std::span<const Event> events);

} // namespace chirpscope
