#pragma once

#include "core/analysis/detect/detect.h"
#include "tests/support/signals.h"

namespace chirpscope::test {

/// A synthetic field recording, and where its whistles are.
struct Scene {
    double rate;
    Samples samples;
    std::vector<Region> whistles{};

    /// Noise that falls by 6 dB an octave above some 200 Hz, with a deviation of 0.01.
    static Scene ofNoise(double seconds, double rate, unsigned seed);
    /// One every second or so, of 0.15 to 0.9 s, sweeping and wavering, some with a harmonic.
    /// `snrDb` is against the whole of that noise.
    void addWhistles(double snrDb, unsigned seed);
    /// Bursts of white noise that die away in up to `decayS`, at random times.
    void addKnocks(double perSecond, double amplitude, double decayS, unsigned seed);
    /// A sweep with soft ends across `box`.
    void addSweep(const Region& box, double amplitude, bool rising = true);

    std::vector<Detection> detect(const DetectSettings& settings, unsigned threads = 1) const;
};

/// How many of `truth` share more than half of the time that they and a detection cover.
int matchesOf(std::span<const Detection> found, std::span<const Region> truth);

} // namespace chirpscope::test
