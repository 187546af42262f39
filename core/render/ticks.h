#pragma once

#include "core/base/region.h"

#include <string>
#include <vector>

namespace chirpscope {

/// Round values along an axis, with labels in one unit.
struct Ticks {
    std::vector<double> values;
    std::vector<std::string> labels;
    /// Empty for clock times.
    std::string unit;

    /// The label and the unit together, for an axis that has no title.
    std::string labelWithUnit(std::size_t index) const;
};

/// In ms, s or h:mm:ss, whichever suits. `pixels` is the length of the axis.
Ticks timeTicks(Interval span, double pixels);
/// In Hz or kHz.
Ticks frequencyTicks(Interval band, double pixels, bool logarithmic);
/// In dB.
Ticks levelTicks(Interval levels, double pixels);

} // namespace chirpscope
