#include "core/analysis/elements/slopes.h"

#include <cmath>

namespace chirpscope::splitting {
namespace {

/// A slope is smoothed over this share of its own time. That evens out beats and noise, and leaves
/// the time of a straight slope as it is.
constexpr double slopeSmoothing = 0.25;
/// The first round knows no slope, and smooths over this share of the element.
constexpr double firstSmoothing = 0.1;
constexpr int slopeRounds = 4;
/// Noise is subtracted only up to this share of the peak's power. More is the sound itself.
constexpr double mostNoiseShare = 0.25;

/// The steps from the first crossing of 10% to that of 90%, in the means of `width` powers.
/// `sums` is the running sum of the powers.
double stepsToRise(std::span<const double> sums, std::ptrdiff_t width, double noise) {
    const std::ptrdiff_t count = std::ssize(sums) - width;
    const auto powerAt = [&](std::ptrdiff_t i) {
        return (sums[i + width] - sums[i]) / static_cast<double>(width);
    };
    double peak = 0;
    for (std::ptrdiff_t i = 0; i < count; ++i) {
        peak = std::max(peak, powerAt(i));
    }
    const double floor = noise < mostNoiseShare * peak ? noise : 0;
    const auto shareAt = [&](std::ptrdiff_t i) {
        return std::sqrt(std::max(0.0, powerAt(i) - floor) / (peak - floor));
    };
    const auto crossingBefore = [&](std::ptrdiff_t i, double share) {
        return i == 0
                   ? 0
                   : static_cast<double>(i) - (shareAt(i) - share) / (shareAt(i) - shareAt(i - 1));
    };
    std::ptrdiff_t high = 0;
    while (shareAt(high) < 0.9) {
        ++high;
    }
    // Going back from the top passes over what sounds before the element, such as an echo.
    std::ptrdiff_t low = high;
    while (low > 0 && shareAt(low - 1) >= 0.1) {
        --low;
    }
    return crossingBefore(high, 0.9) - crossingBefore(low, 0.1);
}

double stepsToRise(std::span<const float> powers, double noise) {
    std::vector<double> sums{0};
    sums.reserve(powers.size() + 1);
    for (const float power : powers) {
        sums.push_back(sums.back() + power);
    }
    double width = firstSmoothing * static_cast<double>(powers.size());
    double steps = 0;
    for (int round = 0; round < slopeRounds; ++round) {
        steps = stepsToRise(sums, std::max<std::ptrdiff_t>(1, std::llround(width)), noise);
        width = std::min(width, slopeSmoothing * steps);
    }
    return steps;
}

} // namespace

std::optional<Slopes> slopesOf(const Series& power, double noise, Interval element) {
    const Interval held{power.start, power.timeAt(static_cast<double>(power.size() - 1))};
    if (power.values.empty() || !held.overlaps(element)) {
        return std::nullopt;
    }
    // The margin lets the smoothing see the foot of a slope that the element's edge cuts.
    std::vector<float> powers =
        power.within(element.widened(firstSmoothing / 2 * element.size() + power.step)).values;
    if (!(std::ranges::max(powers) > 0)) {
        return std::nullopt;
    }
    const double rise = stepsToRise(powers, noise);
    std::ranges::reverse(powers);
    return Slopes{rise * power.step, stepsToRise(powers, noise) * power.step};
}

} // namespace chirpscope::splitting
