#pragma once

#include "core/analysis/tracks/track.h"

namespace chirpscope::test {

/// Sound, and the true fundamentals of the calls in it.
struct CallScene {
    double rate = 0;
    std::vector<double> samples{};
    std::vector<Track> calls{};
};

/// Twelve calls with three harmonics, of which four overlap a neighbour, with diffuse echoes 6 dB
/// under the direct sound, wind, hum and clicks. Higher rates have shorter and higher calls.
CallScene fieldScene(double rate, unsigned seed);

/// One call like a parakeet's, with four harmonics. It swings 20 to 70 times a second, is rough in
/// frequency and level, and has echoes 6 dB down.
CallScene warbleScene(unsigned seed);

/// The share of the points of `truth` that `found` passes within 50 cents of.
double shareFollowed(const Track& truth, const Track& found);

} // namespace chirpscope::test
