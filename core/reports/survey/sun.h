#pragma once

#include <cstdint>
#include <optional>

// Sunrise and sunset by the equations of NOAA's solar calculator, which follow Meeus, Astronomical
// Algorithms (1991).
namespace chirpscope {

/// In degrees north and east.
struct Coordinates {
    double latitude = 0;
    double longitude = 0;
};

enum class SunEvent { Rise, Set };

/// When the sun's upper edge crosses a level horizon, before or after the solar noon of `day`.
/// Days and the result, in seconds, count from 1970-01-01 00:00 UTC. Empty in a polar day or night.
std::optional<double> timeOfSunEvent(SunEvent event, Coordinates place, std::int64_t day);

} // namespace chirpscope
