#pragma once

#include "core/analysis/learn/band_features.h"

namespace chirpscope::learn {

/// A detail is the wide band around one sound, resampled so that the sound fills a fixed number of
/// steps. Each value is power over that of the background.
struct Detail {
    static constexpr std::size_t innerSteps = 24;
    static constexpr std::size_t marginSteps = 8;
    static constexpr std::size_t stepCount = innerSteps + 2 * marginSteps;
    /// These are the times at which the steps begin, and the time at which the last ends.
    using Borders = std::array<double, stepCount + 1>;

    std::array<WideBand::Cells, stepCount> steps{};

    /// Returns where a step begins, with 0 at the sound's beginning and 1 at its end.
    static constexpr double placeOf(double step) { return (step - marginSteps) / innerSteps; }
    /// Time outside the features counts as background. The borders must rise.
    static Detail between(const BandFeatures& features, const Borders& borders);
    static Detail of(const BandFeatures& features, Interval time);
};

/// A descriptor says what a detail looks like, whatever its level, and changes little when the
/// sound moves by a few cells. Like a histogram of oriented gradients (Dalal and Triggs, 2005), it
/// pools local responses over a coarse grid. It holds the level in 160 blocks, and in 80 blocks the
/// strength of ridges in four directions at two scales, and of onsets, offsets and upper and lower
/// edges. Three terms for the duration follow. Model files store weights in this order.
inline constexpr std::size_t descriptorSize = 160 + 80 * 12 + 3;
using Descriptor = std::array<float, descriptorSize>;

/// `relativeDuration` is the sound's duration over the examples' median.
Descriptor descriptorOf(const Detail& detail, double relativeDuration);

} // namespace chirpscope::learn
