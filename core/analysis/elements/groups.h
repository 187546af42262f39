#pragma once

#include "core/analysis/elements/band_powers.h"

namespace chirpscope::splitting {

/// For each gap between the `elements`, the negative fineness under which it closes. The gaps
/// between phrases or bouts never close, and have a value under -1.
std::vector<double> closingFineness(std::span<const Interval> elements, const BandPowers& powers);

} // namespace chirpscope::splitting
