#pragma once

#include "core/analysis/tracks/track.h"

#include <span>

namespace chirpscope {

/// Sets the group and the harmonic number of every track, from their ids and frequencies. Tracks
/// are of one voice if they keep a ratio of small whole numbers while they sound together.
void groupHarmonics(std::span<Track> tracks);

struct Chorus {
    /// The most voices that sound at once: the least number of callers, if each has one voice.
    int callers = 0;
    /// The first moment at which they do.
    double timeS = 0;
};

Chorus chorusOf(std::span<const Track> tracks);

} // namespace chirpscope
