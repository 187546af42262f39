#pragma once

#include "core/analysis/tracks/track.h"
#include "tests/support/signals.h"

#include <cmath>

namespace chirpscope::test {

/// A call whose truth is known.
struct Call {
    Interval time;
    std::function<double(double)> cycles;
    std::function<double(double)> amplitude;

    double hertz(double t) const;
    double rate(double t) const;
};

struct Scene {
    double rate = 0;
    double seconds = 0;
    std::vector<Call> calls{};
    Samples samples{};

    Samples soundOf(const Call& call) const;
    /// Fills `samples` with the calls, and white noise `snrDb` below their mean power.
    Scene& render(double snrDb = HUGE_VAL, unsigned seed = 1);
};

/// Experiment 1 of Dugnol et al. (2009), with its misprinted phases reconstructed.
Scene threeChirps(double rate = 8000);
/// Two wavering calls, 5 dB apart, that cross at least once.
Scene crossingPair(double rate, double seconds, unsigned seed);
/// Noise that falls by 60 dB across the band, with a resonance and a cliff.
Samples colouredNoise(double seconds, double rate, unsigned seed);

/// How the track that follows most of a call does so.
struct Match {
    const Track* track = nullptr;
    /// The share of the call's length over which the track is within 1% of it.
    double followed = 0;
    /// Medians, each relative to the truth.
    double freqError = 0;
    double rateError = 0;
    double amplitudeError = 0;
};

Match matchOf(const Call& call, const std::vector<Track>& tracks);
/// The share of all points that are not within 1% of a call that is sounding.
double strayShare(const Scene& scene, const std::vector<Track>& tracks);

} // namespace chirpscope::test
