#pragma once

#include "core/analysis/tracks/track.h"

#include <span>

namespace chirpscope {

/// From this moment to the next, so many voices sound.
struct VoiceCount {
    double timeS = 0;
    int voices = 0;
};

/// The voices among `calls` over time, ending with none. It errs low: it leaves out other kinds of
/// sound, the ends of calls, and calls that are much fainter than one beside them.
std::vector<VoiceCount> voicesOverTime(std::span<const Track> calls);

struct Chorus {
    /// The least number of callers, if each has one voice.
    int callers = 0;
    /// The first moment at which so many sound.
    double timeS = 0;
};

/// The most of those voices at once.
Chorus chorusOfCalls(std::span<const Track> calls);

/// Gives each of `tracks` that is a harmonic of one of `calls` its number, and the group of that
/// call's other tracks. The rest are grouped by their ratios alone.
void groupByCalls(std::span<Track> tracks, std::span<const Track> calls);

} // namespace chirpscope
