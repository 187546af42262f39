#pragma once

#include "core/base/region.h"

#include <cstddef>
#include <cstdint>

namespace chirpscope {

/// A run of consecutive indices.
struct IndexRange {
    std::int64_t first = 0;
    std::int64_t count = 0;

    std::int64_t end() const { return first + count; }
    bool operator==(const IndexRange&) const = default;
};

/// Equally spaced cell centres along time or frequency.
struct Grid {
    double start = 0;
    double step = 1;
    std::size_t count = 0;

    double at(std::size_t index) const { return start + step * static_cast<double>(index); }
    /// The fractional index of `value`.
    double indexOf(double value) const { return (value - start) / step; }
    /// From the outer edge of the first cell to that of the last.
    Interval extent() const { return {start - step / 2, at(count) - step / 2}; }

    /// The cell whose centre is closest to `value`, the lower on a tie. Needs a cell.
    std::size_t nearest(double value) const;
    /// The cells whose centres lie in `span`, edges included; possibly none.
    IndexRange inside(Interval span) const;
    /// As inside(), but the nearest cell when there is none.
    IndexRange insideOrNearest(Interval span) const;
    Grid part(IndexRange range) const {
        return {start + step * static_cast<double>(range.first), step,
                static_cast<std::size_t>(range.count)};
    }
};

} // namespace chirpscope
