#pragma once

#include "core/analysis/elements/band_powers.h"

#include <optional>

namespace chirpscope::splitting {

/// The seconds from 10% to 90% of an element's greatest amplitude, and back.
struct Slopes {
    double riseS = 0;
    double fallS = 0;
};

/// `power` is BandPowers::whole, and `noise` its mean where it is quiet. There are none where the
/// element is silent, or lies outside the series.
std::optional<Slopes> slopesOf(const Series& power, double noise, Interval element);

} // namespace chirpscope::splitting
