#pragma once

#include "core/views/gabor/band.h"

namespace chirpscope::gabor {

enum class Weighting {
    /// Turns down only noise so loud that it would drown the calls, which keep their true shape.
    Faithful,
    /// Also turns down the loudest frequencies, so that weaker harmonics have a say.
    Levelled,
};

/// The steady noise of a region, frequency by frequency, as the mean squared magnitude that it
/// gives under any window of unit norm. Narrow lines and warbles are not noise, however long they
/// last.
class Background {
public:
    /// Looks at a bounded number of frames, spread over the region and at least as long on each
    /// side, because a box drawn around a call holds little else.
    Background(const Band& band, const Task& task);

    double at(double frequency) const { return interpolated(noise_, frequency); }
    /// The noise's power in a band.
    double within(Interval frequencies) const;
    /// The mean over the region's frequencies.
    double mean() const { return mean_; }
    /// What a sound must stand out from: the noise, but no less than is typical of the region, and
    /// also any faint hum if the region holds a clear call.
    double clutterAt(double frequency) const { return interpolated(clutter_, frequency); }
    /// How many times the clutter a peak must be to count as sound. A larger region has more places
    /// in which noise can get lucky.
    double soundRatio() const;
    /// The time of the strongest sound seen, or the middle of the region.
    double loudestTime() const { return loudestTime_; }

    /// The weight of power at `frequency` in the choice of a window: at most 1, and 0 outside the
    /// region.
    double weight(double frequency, Weighting weighting) const;
    /// The samples of `range`, filtered by weight() and scaled to a peak of 1.
    Excerpt weighted(IndexRange range, Weighting weighting, const Task& task) const;

private:
    void discountWarbles(Shape probe, const Grid& times);
    void chooseWeights(std::vector<double> peaks, double typical, double strongestCall);
    double interpolated(const std::vector<double>& values, double frequency) const;

    const Band& band_;
    Grid frequencies_;
    std::vector<double> noise_;
    std::vector<double> clutter_;
    std::vector<double> faithful_;
    std::vector<double> levelled_;

    double mean_ = 0;
    double loudestTime_;
};

} // namespace chirpscope::gabor
