#pragma once

#include "core/analysis/measurements.h"

namespace chirpscope {

/// The share of a box's duration or bandwidth by which its edges are moved.
inline constexpr double edgeMove = 0.1;

/// How much one value depends on where the box was drawn.
struct Fragility {
    /// The furthest that it moved, in its own unit. Empty where the value is undefined.
    std::optional<double> shift{};
    /// It says more about the box than about the sound, or a move left it undefined.
    bool fragile = false;
};

/// `box` with each edge moved in and out by itself, and with all four moved in and out together,
/// within `bounds`. None is repeated, and none is `box` itself.
std::vector<Region> movedBoxes(const Region& box, const Region& bounds, bool inFrequency);

/// One for each of measurements(). `energy` is that of `box` itself. Throws as measureEnergy().
std::vector<Fragility> measureFragility(const Signal& signal, const Region& box,
                                        const EnergyDistribution& energy,
                                        const EnergySettings& settings, const Task& task = {});

} // namespace chirpscope
