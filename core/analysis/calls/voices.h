#pragma once

#include "core/analysis/tracks/track.h"

#include <span>

namespace chirpscope {

/// The number of voices that sound from one moment until the next count.
struct VoiceCount {
    double timeS = 0;
    int voices = 0;
};

/// Counts the voices among `calls` over time. The last count is zero. The counts err low, because
/// they leave out other kinds of sound, the ends of calls, and calls that are noisy or much fainter
/// beside a simultaneous one.
std::vector<VoiceCount> voicesOverTime(std::span<const Track> calls);

struct Chorus {
    /// At least this many animals were calling, if each has one voice.
    int callers = 0;
    /// The first moment at which that many voices sound.
    double timeS = 0;
};

/// Returns the largest count of voicesOverTime().
Chorus chorusOfCalls(std::span<const Track> calls);

/// Gives each track that lies on a harmonic of one of `calls` that harmonic's number, and groups
/// the tracks of each call. The other tracks are grouped by their frequency ratios alone.
void groupByCalls(std::span<Track> tracks, std::span<const Track> calls);

} // namespace chirpscope
