#pragma once

#include "core/dsp/stft.h"

#include <array>

namespace chirpscope::learn {

/// How sound is looked at. It is in seconds and hertz, so that it serves at any sample rate.
struct Lens {
    Interval band;
    double windowS = 0;
    /// From one row to the next. A row is the mean of one or more frames.
    double stepS = 0;
    /// The examples' shortest, median and longest durations.
    double shortestS = 0;
    double usualS = 0;
    double longestS = 0;

    /// For boxes of these durations, of which there must be one.
    static Lens suiting(std::vector<double> durations, Interval band);

    /// At least one.
    std::int64_t rowsIn(double seconds) const;
    /// Where the rows of a signal lie.
    Grid rowsOf(const Signal& signal) const;
};

/// The band is pooled into this many cells.
inline constexpr std::size_t cellCount = 24;

/// A value for each row of a strip.
class Curve {
public:
    Curve() = default;
    explicit Curve(std::vector<float> values);

    std::span<const float> values() const { return values_; }
    /// Over those of the rows that exist, or the nearest one.
    float mean(std::int64_t first, std::int64_t end) const;
    /// The mean of `reach` rows on each side of each row, and itself.
    std::vector<float> smoothed(std::int64_t reach) const;

private:
    std::vector<float> values_;
    std::vector<double> sums_;
};

/// A stretch of a recording through a lens, in dB above the background. Rows count from its start.
struct Strip {
    using Cells = std::array<float, cellCount>;

    /// `rows` are among those of lens.rowsOf(signal), and there is at least one.
    Strip(const Signal& signal, const Lens& lens, IndexRange rows, const Task& task);

    Grid times;
    /// The band's mean power, its strongest line, and its mean level, which a lone tone leaves low.
    Curve energy;
    Curve peak;
    Curve breadth;
    /// The log odds that a row is in a call. Empty until a Presence has been applied.
    Curve presence;

    std::int64_t size() const { return static_cast<std::int64_t>(times.count); }
    /// At least one row, within the strip.
    IndexRange rowsOf(Interval time) const;
    Interval timeOf(IndexRange rows) const { return times.part(rows).extent(); }
    /// Each cell's mean level between two fractional rows. Outside the strip lies background.
    Cells levels(double from, double to) const;
    /// Each cell's mean change from row to row, which tells a trill from a drone.
    Cells flutter(IndexRange rows) const;

private:
    std::vector<std::array<double, cellCount>> levelSums_;
    std::vector<std::array<double, cellCount>> flutterSums_;
};

} // namespace chirpscope::learn
