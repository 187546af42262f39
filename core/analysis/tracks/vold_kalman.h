#pragma once

#include "core/analysis/tracks/track.h"
#include "core/base/task.h"
#include "core/dsp/signal.h"

#include <complex>

namespace chirpscope::tracking {

/// The sound of one track. It is a carrier that follows the track's frequency, times a slow complex
/// envelope that holds the amplitude and whatever phase the carrier misses.
struct Partial {
    struct Node {
        std::int64_t sample = 0;
        /// The carrier's phase is in cycles, and its frequency in cycles per sample. The frequency
        /// is linear between nodes.
        double cycles = 0;
        double frequency = 0;
        std::complex<double> envelope{};
    };

    /// There are about four nodes to a sigma, and they reach a little past the track.
    std::vector<Node> nodes;

    /// Adds `gain` times the sound to `out`, which starts at sample `first`.
    void addTo(std::int64_t first, std::span<float> out, float gain = 1) const;
    /// Fades the sound in and out over the nodes that reach past the track.
    void fadeEnds();
};

/// How quickly an envelope may change.
enum class Bandwidth {
    /// The envelope changes slowly, which suits measuring through noise.
    Narrow,
    /// The envelope changes quickly enough to hold all of a rough call.
    Wide,
};

/// Fits the smooth envelopes that together best explain `signal`, by least squares with a penalty
/// on their second differences. Where tracks meet, each keeps what continues it most smoothly.
///
/// This is a Vold-Kalman filter (H. Vold and J. Leuridan, "High resolution order tracking at
/// extreme slew rates, using Kalman tracking filters", SAE Technical Paper 931288, 1993) in its
/// later form, which fits several complex envelopes jointly. The envelopes are piecewise linear
/// between nodes, instead of having a value for every sample.
std::vector<Partial> fitEnvelopes(const Signal& signal, std::span<const Track> tracks,
                                  Bandwidth bandwidth, const Task& task);

} // namespace chirpscope::tracking
