#pragma once

#include <algorithm>

namespace chirpscope {

/// A closed stretch of time (seconds) or frequency (Hz).
struct Interval {
    double low = 0;
    double high = 0;

    static Interval between(double a, double b) { return {std::min(a, b), std::max(a, b)}; }
    static Interval around(double centre, double size) {
        return {centre - size / 2, centre + size / 2};
    }

    double size() const { return high - low; }
    double centre() const { return (low + high) / 2; }
    bool contains(double value) const { return value >= low && value <= high; }
    bool contains(Interval other) const { return other.low >= low && other.high <= high; }
    bool overlaps(Interval other) const { return other.low <= high && other.high >= low; }
    double clamp(double value) const { return std::clamp(value, low, high); }

    Interval shifted(double by) const { return {low + by, high + by}; }
    Interval widened(double margin) const { return {low - margin, high + margin}; }
    /// Cut to `bounds`; of size zero when it lies outside them.
    Interval clippedTo(Interval bounds) const { return {bounds.clamp(low), bounds.clamp(high)}; }
    /// Slid into `bounds`, and cut only if it is the larger.
    Interval movedInto(Interval bounds) const {
        if (size() >= bounds.size()) {
            return bounds;
        }
        return shifted(std::max(0.0, bounds.low - low) + std::min(0.0, bounds.high - high))
            .clippedTo(bounds);
    }

    bool operator==(const Interval&) const = default;
};

/// A rectangle of the time-frequency plane. Times count from the start of the recording.
struct Region {
    Interval time;
    Interval freq;

    bool contains(const Region& other) const {
        return time.contains(other.time) && freq.contains(other.freq);
    }
    Region clippedTo(const Region& bounds) const {
        return {time.clippedTo(bounds.time), freq.clippedTo(bounds.freq)};
    }
    Region movedInto(const Region& bounds) const {
        return {time.movedInto(bounds.time), freq.movedInto(bounds.freq)};
    }

    bool operator==(const Region&) const = default;
};

} // namespace chirpscope
