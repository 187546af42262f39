#pragma once

#include "core/analysis/elements/envelope.h"
#include "core/analysis/elements/humps.h"

#include <limits>

namespace chirpscope::splitting {

/// One way to divide an envelope: each hump is an element.
struct Division {
    /// The index of the scale that the humps are on.
    std::size_t scale = 0;
    std::vector<Hump> humps{};
    double thresholdDb = 0;
    /// The median time from one hump to the next.
    double intervalS = 0;
    /// How much each interval differs from the next: the size of the logarithm of their ratio.
    std::vector<double> slips{};
    /// The higher, the better it is than another division of the same sound.
    double merit = -std::numeric_limits<double>::infinity();
    /// The logarithm of the odds that the sound has elements at all, and is not one, or noise.
    double odds = -std::numeric_limits<double>::infinity();
};

/// The best over all scales and thresholds. It has at least two humps, or none.
Division bestDivision(std::span<const Scale> scales, const Task& task);

/// Whether the power that the humps gain in some bands is only lost by others, as when a whistle
/// wavers in pitch. The division must have humps.
bool onlyMovesPower(const Division& division, const Scale& scale, const BandPowers& powers);

} // namespace chirpscope::splitting
