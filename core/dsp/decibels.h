#pragma once

#include <cmath>

namespace chirpscope {

/// The ratio of two powers that lie this many decibels apart.
inline double powerRatio(double decibels) {
    return std::pow(10.0, decibels / 10);
}

} // namespace chirpscope
