#pragma once

#include "core/base/task.h"
#include "core/dsp/signal.h"

#include <vector>

namespace chirpscope::splitting {

/// Values at even steps of time.
struct Series {
    /// The time of the first value, and from each to the next, in seconds.
    double start = 0;
    double step = 1;
    std::vector<float> values{};

    std::ptrdiff_t size() const { return std::ssize(values); }
    double timeAt(double index) const { return start + index * step; }
    /// The nearest value's. There must be one.
    std::ptrdiff_t indexAt(double time) const;
    /// From the value nearest to the start of `time` to that nearest to its end.
    Series within(Interval time) const;
};

/// The power in a box over time, in overlapping bands that add up to the box's own.
struct BandPowers {
    struct Band {
        /// Noise in the band has this many independent values a second.
        double widthHz = 0;
        Series power{};
    };
    /// All have the same steps.
    std::vector<Band> bands;
    /// The whole band's power, which follows faster changes than the sum of the bands does.
    Series whole;
};

/// The box must lie in the signal and have an area. Each series has at least one value.
BandPowers bandPowersOf(const Signal& signal, const Region& box, const Task& task);

/// `band`, widened if need be to the least that a box of that many seconds can resolve.
Interval resolvableBand(const Signal& signal, Interval band, double seconds);

} // namespace chirpscope::splitting
