#include "core/views/superres/blur_filter.h"

#include <algorithm>
#include <cmath>
#include <numbers>
#include <numeric>

namespace chirpscope::superres {
namespace {

using std::numbers::pi;

/// Shapes are compared at this many points a step, since a click or a tone may lie between steps.
constexpr std::int64_t pointsPerStep = 4;

double hann(double x) {
    return std::abs(x) < 0.5 ? 0.5 + 0.5 * std::cos(2 * pi * x) : 0;
}

/// The magnitude response of a Hann window of length 1.
double hannResponse(double x) {
    const auto sinc = [](double u) { return u == 0 ? 1 : std::sin(pi * u) / (pi * u); };
    return std::abs(sinc(x) + (sinc(x - 1) + sinc(x + 1)) / 2);
}

/// The taps b >= 0, from -reach to reach, that bring the sum of b(i) narrow(x - i) closest to
/// wide(x) in the least-squares sense. `narrow` is negligible beyond `narrowReach`.
///
/// The normal equations are nearly singular, and their exact solution is a comb that would not
/// survive thinning. Multiplicative steps from a smooth start reach the same error and stay smooth.
std::vector<float> fitTaps(const std::function<double(double)>& narrow, double narrowReach,
                           const std::function<double(double)>& wide, std::int64_t reach,
                           const Task& task) {
    const auto tabulate = [](const auto& shape, std::int64_t steps) {
        std::vector<double> values;
        for (std::int64_t i = -steps * pointsPerStep; i <= steps * pointsPerStep; ++i) {
            values.push_back(shape(static_cast<double>(i) / pointsPerStep));
        }
        return values;
    };
    const auto half = static_cast<std::int64_t>(std::ceil(narrowReach));
    const std::vector<double> atom = tabulate(narrow, half);
    const std::vector<double> target = tabulate(wide, reach + half);
    const std::int64_t count = 2 * reach + 1;

    std::vector<double> gram(2 * half + 1);
    for (std::int64_t lag = 0; lag < std::ssize(gram); ++lag) {
        gram[lag] =
            std::inner_product(atom.begin() + lag * pointsPerStep, atom.end(), atom.begin(), 0.0);
    }
    std::vector<double> projection(count);
    for (std::int64_t i = 0; i < count; ++i) {
        projection[i] =
            std::inner_product(atom.begin(), atom.end(), target.begin() + i * pointsPerStep, 0.0);
    }

    constexpr int rounds = 100;
    std::vector<double> taps = projection;
    std::vector<double> next(count);
    for (int round = 0; round < rounds; ++round) {
        task.checkpoint();
        for (std::int64_t i = 0; i <= reach; ++i) {
            double fitted = 0;
            for (std::int64_t j = std::max<std::int64_t>(0, i - 2 * half);
                 j < std::min(count, i + 2 * half + 1); ++j) {
                fitted += gram[std::abs(i - j)] * taps[j];
            }
            next[i] = next[count - 1 - i] = taps[i] * projection[i] / fitted;
        }
        taps.swap(next);
    }
    const double sum = std::accumulate(taps.begin(), taps.end(), 0.0);
    std::vector<float> normalised(count);
    // Tiny taps would only make denormal products.
    std::ranges::transform(taps, normalised.begin(), [sum](double tap) {
        return tap > 1e-7 * sum ? static_cast<float>(tap / sum) : 0.0F;
    });
    return normalised;
}

/// The last whole step that lies short of `distance`.
std::int64_t stepsWithin(double distance) {
    return static_cast<std::int64_t>(std::ceil(distance - 1e-6)) - 1;
}

} // namespace

BlurFilter BlurFilter::inTime(double shortWindow, double longWindow, std::int64_t spacing,
                              const Task& task) {
    const std::int64_t reach = stepsWithin(longWindow / 2);
    return {fitTaps([=](double x) { return hann(x / shortWindow); }, shortWindow / 2,
                    [=](double x) { return hann(x / longWindow); }, reach, task),
            spacing, reach};
}

BlurFilter BlurFilter::inFrequency(double shortResolution, double longResolution,
                                   std::int64_t spacing, const Task& task) {
    // In resolutions. At the end of the side lobes, a Hann window's response is 64 dB down.
    constexpr double mainLobe = 2;
    constexpr double sideLobes = 8;
    return {fitTaps([=](double x) { return hannResponse(x / longResolution); },
                    sideLobes * longResolution,
                    [=](double x) { return hannResponse(x / shortResolution); },
                    stepsWithin(sideLobes * shortResolution), task),
            spacing, stepsWithin(mainLobe * shortResolution)};
}

} // namespace chirpscope::superres
