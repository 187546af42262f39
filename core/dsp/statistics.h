#pragma once

#include <algorithm>
#include <span>
#include <vector>

namespace chirpscope {

/// The middle value, or the mean of the middle two. Reorders `values`, which must not be empty.
template <typename Value>
Value medianOf(std::span<Value> values) {
    const auto middle = values.begin() + std::ssize(values) / 2;
    std::nth_element(values.begin(), middle, values.end());
    if (values.size() % 2 == 1) {
        return *middle;
    }
    return (*std::max_element(values.begin(), middle) + *middle) / 2;
}

/// The median of each value and `reach` on each side. It narrows towards the ends, so it removes
/// peaks but follows slopes.
template <typename Value>
std::vector<Value> runningMedian(std::span<const Value> values, std::size_t reach) {
    std::vector<Value> medians(values.size());
    std::vector<Value> around;
    for (std::size_t i = 0; i < values.size(); ++i) {
        const std::size_t half = std::min({reach, i, values.size() - 1 - i});
        const auto part = values.subspan(i - half, 2 * half + 1);
        around.assign(part.begin(), part.end());
        medians[i] = medianOf(std::span(around));
    }
    return medians;
}

/// The value that `fraction` of the others lie below, without interpolation. Reorders `values`,
/// which must not be empty.
template <typename Value>
Value quantileOf(std::span<Value> values, double fraction) {
    const auto rank =
        static_cast<std::ptrdiff_t>(fraction * static_cast<double>(values.size() - 1));
    std::nth_element(values.begin(), values.begin() + rank, values.end());
    return values[rank];
}

} // namespace chirpscope
