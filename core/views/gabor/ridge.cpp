#include "core/views/gabor/ridge.h"

#include "core/views/gabor/frame.h"

#include <cmath>
#include <numbers>

namespace chirpscope::gabor {
namespace {

constexpr double leastPoints = 200;
constexpr double mostPoints = 2000;
constexpr double leastPresence = 0.5;
/// Peaks 60 dB below the strongest are not sound, even in a signal without noise.
constexpr double faintestPower = 1e-6;
/// The band filter's own leakage lies here, so a higher ratio cannot be measured.
constexpr double highestSnrDb = 120;
constexpr double none = std::numeric_limits<double>::quiet_NaN();

class RidgeFinder {
public:
    RidgeFinder(const Band& band, const Background& background)
        : band_(band), background_(background), analyser_(band, 4) {}

    RidgePoint at(double time, Shape shape) {
        const std::size_t size = frameSize(8 * shape.sigma);
        const auto spectrum = analyser_.spectrum(time, shape, size);
        const std::vector<float>& weights = weightsFor(size);
        std::size_t peak = 0;
        float strongest = 0;
        for (std::size_t bin = 0; bin < size; ++bin) {
            if (const float weighted = std::norm(spectrum[bin]) * weights[bin];
                weighted > strongest) {
                strongest = weighted;
                peak = bin;
            }
        }
        const auto level = [&](std::size_t bin) {
            return std::log(std::norm(std::complex<double>(spectrum[bin % size])) + 1e-300);
        };
        // A Gaussian window makes the logarithm of a peak a parabola.
        const double before = level(peak + size - 1);
        const double after = level(peak + 1);
        const double offset = peakOffset(before, level(peak), after);
        const double power = std::exp(level(peak) + offset * (after - before) / 4);
        const double frequency = binFrequency(peak, size) + offset / static_cast<double>(size);
        const double noise = background_.at(frequency);
        if (level(peak) < std::max(before, after) ||
            power < soundRatio(shape.sigma) * std::max(noise, background_.typical()) ||
            analyser_.presence(time, shape, frequency, power) < leastPresence) {
            return {time, none, none};
        }
        // A component of squared amplitude 1 that the window fits peaks at 2 sqrt(pi) sigma.
        const double squaredAmplitude =
            (power - noise) * std::numbers::inv_sqrtpi / (2 * shape.sigma);
        const double ratio = squaredAmplitude / (background_.mean() * band_.frequencies().size());
        return {time, band_.frequencies().clamp(frequency), 10 * std::log10(ratio)};
    }

private:
    const std::vector<float>& weightsFor(std::size_t size) {
        std::vector<float>& weights = weights_[size];
        while (weights.size() < size) {
            const double frequency = binFrequency(weights.size(), size);
            const bool inside = band_.frequencies().contains(frequency);
            weights.push_back(inside ? static_cast<float>(background_.weight(frequency)) : 0);
        }
        return weights;
    }

    const Band& band_;
    const Background& background_;
    FrameAnalyser analyser_;
    std::map<std::size_t, std::vector<float>> weights_;
};

} // namespace

std::vector<RidgePoint> followRidge(const Band& band, const Background& background,
                                    const WindowTrack& track, const Task& task) {
    const Interval span = band.span();
    const double shortest = std::ranges::min(track.knots(), {}, [](const Knot& knot) {
                                return knot.shape.sigma;
                            }).shape.sigma;
    const double count = std::ceil(std::clamp(2 * span.size() / shortest, leastPoints, mostPoints));
    const double step = span.size() / count;
    const Grid times{span.low + step / 2, step, static_cast<std::size_t>(count)};

    std::vector<RidgePoint> points(times.count);
    constexpr std::size_t jobs = 8;
    parallelFor(jobs, task, [&](std::size_t job) {
        RidgeFinder finder(band, background);
        for (std::size_t k = job * times.count / jobs; k < (job + 1) * times.count / jobs; ++k) {
            task.checkpoint();
            points[k] = finder.at(times.at(k), track.at(times.at(k)));
        }
    });

    double highest = -std::numeric_limits<double>::infinity();
    for (const RidgePoint& point : points) {
        highest = std::fmax(highest, point.snrDb);
    }
    for (RidgePoint& point : points) {
        if (point.snrDb < highest + 10 * std::log10(faintestPower)) {
            point = {point.time, none, none};
        } else if (point.snrDb > highestSnrDb) {
            point.snrDb = highestSnrDb;
        }
    }
    return points;
}

} // namespace chirpscope::gabor
