#include "core/dsp/grid.h"

#include <cmath>

namespace chirpscope {

std::size_t Grid::nearest(double value) const {
    const double last = static_cast<double>(count) - 1;
    return static_cast<std::size_t>(std::clamp(std::ceil(indexOf(value) - 0.5), 0.0, last));
}

IndexRange Grid::inside(Interval span) const {
    // An edge typed exactly on a centre must include it, whichever way the division rounds.
    constexpr double slack = 1e-6;
    const auto size = static_cast<double>(count);
    const double first = std::clamp(std::ceil(indexOf(span.low) - slack), 0.0, size);
    const double end = std::clamp(std::floor(indexOf(span.high) + slack) + 1, first, size);
    return {static_cast<std::int64_t>(first), static_cast<std::int64_t>(end - first)};
}

IndexRange Grid::insideOrNearest(Interval span) const {
    const IndexRange range = inside(span);
    if (range.count > 0 || count == 0) {
        return range;
    }
    return {static_cast<std::int64_t>(nearest(span.centre())), 1};
}

} // namespace chirpscope
