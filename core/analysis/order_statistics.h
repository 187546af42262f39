#pragma once

#include "core/dsp/grid.h"

#include <optional>
#include <span>

namespace chirpscope {

/// Index of the first element at which the running sum reaches `fraction` of the total.
/// Results therefore lie on the frame or bin grid, as Raven's do. Empty when the total is zero.
std::optional<std::size_t> percentileIndex(std::span<const double> energy, double fraction);

/// Where energy lies along one axis, in that axis's unit.
struct Spread {
    double center = 0;
    /// From the (1 - P) / 2 to the (1 + P) / 2 percentile.
    Interval range;
    /// The count of the strongest cells that together hold P, times the step.
    double concentration = 0;
    /// From the first to the last of those cells.
    Interval extremes;
    double peakEnergy = 0;
    double peakAt = 0;
};

/// Ties go to the earlier cell. Empty when the total is zero.
std::optional<Spread> spreadOf(std::span<const double> energy, const Grid& grid, double fraction);

/// The stretches of `grid` that the `count` strongest cells cover, in rising order. With the count
/// of a Spread's concentration, these are the cells that it counts.
std::vector<Interval> strongestStretches(std::span<const double> energy, const Grid& grid,
                                         std::size_t count);

/// The shape of a frequency contour, from the slopes between neighbouring points, in Hz/s.
struct ContourShape {
    double medianSlope = 0;
    double meanSlope = 0;
    double totalAbsSlope = 0;
    double meanAbsSlope = 0;
    /// Changes of the slope's sign, flat steps skipped.
    double inflections = 0;
};

/// Of points that lie on two grids with the given steps. Empty for fewer than two points.
std::optional<ContourShape> shapeOf(std::span<const double> times, std::span<const double> hertz,
                                    double timeStep, double hertzStep);

} // namespace chirpscope
