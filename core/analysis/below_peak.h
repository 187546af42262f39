#pragma once

#include "core/dsp/grid.h"

#include <optional>
#include <span>

namespace chirpscope {

/// The outermost places where `energies`, which lie on `grid`, cross the level `belowDb` under
/// their peak. They are interpolated in decibels. If the first or the last value is over that
/// level, the range ends at its place. It is empty if there is no energy.
std::optional<Interval> rangeBelowPeak(std::span<const double> energies, const Grid& grid,
                                       double belowDb);

} // namespace chirpscope
