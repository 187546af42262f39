#pragma once

#include "core/base/setting.h"

// Whether the window of the measurements suits the boxes.
namespace chirpscope {

enum class WindowSuits { Yes, TooLong, TooShort };

/// A window suits a box that is several times its duration, and several times the band that it
/// resolves. Where it fails at both, the worse is given. Any window suits a point or a line.
WindowSuits windowSuits(const Region& box, double windowS);

/// `settings` with a window of the power of two nearest to `samples`, a hop of a quarter of it, and
/// padding.
Settings withWindowOf(double samples, Settings settings);

/// `settings` with the window that cuts the median of `boxes` as finely in time as in frequency.
/// Empty if they have that window already, if it suits most of the boxes, or if there are none.
std::optional<Settings> settingsThatSuit(const std::vector<Region>& boxes, double sampleRate,
                                         const Settings& settings);

} // namespace chirpscope
