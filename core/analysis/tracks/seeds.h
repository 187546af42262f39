#pragma once

#include "core/analysis/tracks/excerpt.h"
#include "core/analysis/tracks/noise_gain.h"
#include "core/analysis/tracks/track.h"

namespace chirpscope::tracking {

/// Spectrograms of an excerpt with windows a factor of four apart: their maxima, and the noise.
class Seeds {
public:
    /// Keeps maxima whose power is `leastSnr` times that of the noise, for windows within `sigmaS`.
    Seeds(const Excerpt& excerpt, Interval sigmaS, double leastSnr, const Task& task);

    /// The clearest come first, and their rates are zero. Each has the lowest SNR of its own frame
    /// and the two beside it, but loses at most 10 dB by that.
    const std::vector<TrackPoint>& maxima() const { return maxima_; }
    /// The power density of the steady noise, as a window of `sigmaS` sees it.
    double noiseDensity(double hertz, double sigmaS) const;
    /// How many times stronger than that the noise is around `point`.
    double noiseGainAt(const TrackPoint& point) const;

private:
    struct Scale {
        double sigmaS = 0;
        double binHz = 0;
        std::vector<float> density{};
        NoiseGain noiseGain{};
    };

    std::size_t scaleFor(double sigmaS) const;
    void addScale(const Excerpt& excerpt, double sigmaS, double leastSnr, const Task& task);
    void estimateNoise(Scale& scale, const std::vector<std::span<const float>>& frames) const;

    /// From the longest window to the shortest.
    std::vector<Scale> scales_;
    std::vector<TrackPoint> maxima_;
};

/// A window must hold this many cycles in a sigma, or it cannot tell a tone from its mirror image.
inline constexpr double leastCycles = 0.45;

} // namespace chirpscope::tracking
