#pragma once

#include <algorithm>
#include <span>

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
