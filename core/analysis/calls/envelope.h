#pragma once

#include <cstdint>
#include <span>
#include <vector>

namespace chirpscope::calling {

/// Returns the mean of each value and `reach` on each side. It narrows at the ends.
std::vector<double> movingMeans(std::span<const double> values, std::size_t reach);

/// Returns the lowest index of each valley of `envelope` that has `depth` times its power on both
/// sides, and then the envelope's size.
std::vector<std::int64_t> valleysOf(std::span<const double> envelope, double depth);

} // namespace chirpscope::calling
