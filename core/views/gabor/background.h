#pragma once

#include "core/views/gabor/band.h"

namespace chirpscope::gabor {

/// The steady noise of a region, frequency by frequency, as the mean squared magnitude that it
/// gives under any window of unit norm. Narrow lines are not noise, however steady they are.
class Background {
public:
    /// Looks at a bounded number of frames, spread over the region.
    Background(const Band& band, const Task& task);

    double at(double frequency) const { return interpolated(noise_, frequency); }
    /// The median and the mean over the region's frequencies.
    double typical() const { return typical_; }
    double mean() const { return mean_; }
    /// The time of the strongest sound seen, or the middle of the region.
    double loudestTime() const { return loudestTime_; }

    /// The weight of power at `frequency` in the choice of a window: 1, except where noise is so
    /// loud that it would drown the calls, and 0 outside the region.
    double weight(double frequency) const;
    /// The samples of `range`, filtered by weight() and scaled to a peak of 1.
    Excerpt weighted(IndexRange range, const Task& task) const;

private:
    double interpolated(const std::vector<double>& values, double frequency) const;

    const Band& band_;
    Grid frequencies_;
    std::vector<double> noise_;
    std::vector<double> weights_;
    double typical_ = 0;
    double mean_ = 0;
    double loudestTime_;
};

} // namespace chirpscope::gabor
