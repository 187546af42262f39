#pragma once

#include "core/base/task.h"
#include "core/dsp/signal.h"

#include <memory>
#include <optional>
#include <span>
#include <vector>

namespace chirpscope {

/// A note, a syllable or a pulse of a longer sound.
struct Element {
    Interval time;
    /// Its own band, within that of the box that was split.
    Interval freq;

    bool operator==(const Element&) const = default;
};

/// What a sound's elements say about it. A value is absent where too few elements give it.
struct ElementValues {
    int count = 0;
    /// One less than the count, over the time from the first's centre to the last's.
    std::optional<double> rateHz{};
    /// These three are medians. Rise and fall run between 10% and 90% of the amplitude.
    std::optional<double> durationS{};
    std::optional<double> riseS{};
    std::optional<double> fallS{};

    bool operator==(const ElementValues&) const = default;
};

/// Divides the sound in a box into its elements. It is immutable, cheap to copy and safe to share
/// between threads, and it holds no reference to the signal. docs/elements.md gives the method.
class Splitter {
public:
    /// Does all the reading and the heavy work. What lies outside the signal is left out of the
    /// box. Throws as Signal::read() and Task::checkpoint() do.
    Splitter(const Signal& signal, const Region& box, const Task& task = {});

    /// In order of time, inside the box and not overlapping. `fineness` runs from -1, the coarsest,
    /// through 0, the automatic choice, to 1, and the count never falls as it rises. Up to 0, noise
    /// and one unbroken sound give one element. Digital silence always gives none.
    std::vector<Element> elements(double fineness = 0) const;

    /// The elements may be any stretches of the box in any order, such as those that a user drew.
    ElementValues valuesOf(std::span<const Interval> elements) const;

private:
    struct Analysis;
    std::shared_ptr<const Analysis> analysis_;
};

} // namespace chirpscope
