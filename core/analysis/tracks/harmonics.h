#pragma once

#include "core/analysis/tracks/track.h"

#include <span>

namespace chirpscope {

/// Sets the group and the harmonic number of every track, from their ids and frequencies. Tracks
/// are of one voice if they keep a ratio of small whole numbers while they sound together.
void groupHarmonics(std::span<Track> tracks);

} // namespace chirpscope
