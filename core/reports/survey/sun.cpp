#include "core/reports/survey/sun.h"

#include <cmath>
#include <numbers>

namespace chirpscope {
namespace {

constexpr double radiansPerDegree = std::numbers::pi / 180;

struct SolarPosition {
    /// In radians.
    double declination = 0;
    /// How far the sundial is ahead of the mean sun, as an angle in radians.
    double equationOfTime = 0;
};

SolarPosition solarPositionAt(double daysSince1970) {
    constexpr double j2000 = 10957.5;
    const double t = (daysSince1970 - j2000) / 36525; // Julian centuries
    const double meanLongitude = radiansPerDegree * (280.46646 + t * (36000.76983 + t * 0.0003032));
    const double anomaly = radiansPerDegree * (357.52911 + t * (35999.05029 - t * 0.0001537));
    const double eccentricity = 0.016708634 - t * (0.000042037 + t * 0.0000001267);
    const double centre = std::sin(anomaly) * (1.914602 - t * (0.004817 + t * 0.000014)) +
                          std::sin(2 * anomaly) * (0.019993 - t * 0.000101) +
                          std::sin(3 * anomaly) * 0.000289;
    const double node = radiansPerDegree * (125.04 - 1934.136 * t);
    const double longitude =
        meanLongitude + radiansPerDegree * (centre - 0.00569 - 0.00478 * std::sin(node));
    const double meanObliquity =
        23 + (26 + (21.448 - t * (46.815 + t * (0.00059 - t * 0.001813))) / 60) / 60;
    const double obliquity = radiansPerDegree * (meanObliquity + 0.00256 * std::cos(node));
    const double y = std::pow(std::tan(obliquity / 2), 2);
    return {std::asin(std::sin(obliquity) * std::sin(longitude)),
            y * std::sin(2 * meanLongitude) - 2 * eccentricity * std::sin(anomaly) +
                4 * eccentricity * y * std::sin(anomaly) * std::cos(2 * meanLongitude) -
                0.5 * y * y * std::sin(4 * meanLongitude) -
                1.25 * eccentricity * eccentricity * std::sin(2 * anomaly)};
}

} // namespace

std::optional<double> timeOfSunEvent(SunEvent event, Coordinates place, std::int64_t day) {
    // Refraction and the sun's radius put its centre this far from the zenith at the horizon.
    constexpr double zenith = 90.833 * radiansPerDegree;
    // The sun moves on between noon and the event, so its position is taken again at that time.
    constexpr int passes = 3;
    const double latitude = place.latitude * radiansPerDegree;
    const double meanNoon = static_cast<double>(day) + 0.5 - place.longitude / 360;
    std::optional<double> days;
    for (int pass = 0; pass < passes; ++pass) {
        const SolarPosition sun = solarPositionAt(days.value_or(meanNoon));
        const double cosine = (std::cos(zenith) - std::sin(latitude) * std::sin(sun.declination)) /
                              (std::cos(latitude) * std::cos(sun.declination));
        if (!(std::abs(cosine) <= 1)) {
            return std::nullopt;
        }
        const double hourAngle = (event == SunEvent::Rise ? -1 : 1) * std::acos(cosine);
        days = meanNoon + (hourAngle - sun.equationOfTime) / (2 * std::numbers::pi);
    }
    return *days * 86400;
}

} // namespace chirpscope
