#include "core/analysis/elements/envelope.h"

#include "core/dsp/decibels.h"
#include "core/dsp/kernels.h"
#include "core/dsp/statistics.h"

#include <cmath>
#include <numbers>
#include <numeric>

namespace chirpscope::splitting {
namespace {

// These were tuned on the songs and pulse trains that docs/elements.md names.
/// A band counts as no quieter than this under the strongest sound, or its ringing would decide.
constexpr double whitenedRangeDb = 35;
/// The share of a band's power that is taken for sound, even if it seems to be all noise.
constexpr double leastSoundShare = 0.02;
/// An envelope falls no further under its peak.
constexpr double envelopeRangeDb = 60;
/// The floor lies this far over the quiet power, which is estimated from below.
constexpr double floorRiseDb = 2;
/// A sound that fills the box would pass for its noise. So the floor lies at most so many standard
/// deviations over the lowest level, and at least floorUnderPeakDb under the highest.
constexpr double floorChances = 5;
constexpr double floorUnderPeakDb = 16;

/// What a fifth of the means of `count` independent powers of noise lie below, if they average 1.
/// This is Wilson and Hilferty's approximation to the gamma distribution.
double lowestFifthOfNoise(double count) {
    constexpr double normalFifth = -0.8416;
    return std::pow(1 - 1 / (9 * count) + normalFifth / (3 * std::sqrt(count)), 3);
}

std::vector<float> meansOfRuns(std::span<const float> values, std::size_t run) {
    std::vector<float> means(values.size() / run);
    for (std::size_t i = 0; i < means.size(); ++i) {
        const auto part = values.subspan(i * run, run);
        means[i] = std::accumulate(part.begin(), part.end(), 0.0F) / static_cast<float>(run);
    }
    return means;
}

/// Smooths by a Gaussian of `deviation` steps, mirrored at the ends, and keeps one in `stride`.
Series gaussianSmoothed(const Series& series, double deviation, std::ptrdiff_t stride) {
    const auto reach = static_cast<std::ptrdiff_t>(std::ceil(4 * deviation));
    std::vector<float> taps;
    for (std::ptrdiff_t i = -reach; i <= reach; ++i) {
        taps.push_back(
            static_cast<float>(std::exp(-std::pow(static_cast<double>(i) / deviation, 2) / 2)));
    }
    const float sum = std::accumulate(taps.begin(), taps.end(), 0.0F);
    const std::ptrdiff_t size = series.size();
    std::vector<float> padded(size + 2 * reach);
    for (std::ptrdiff_t i = -reach; i < size + reach; ++i) {
        const std::ptrdiff_t mirrored = std::min(std::abs(i), 2 * (size - 1) - i);
        padded[i + reach] = series.values[std::clamp<std::ptrdiff_t>(mirrored, 0, size - 1)] / sum;
    }
    Series smooth{series.start, series.step * static_cast<double>(stride)};
    smooth.values.reserve(size / stride + 1);
    for (std::ptrdiff_t i = 0; i < size; i += stride) {
        smooth.values.push_back(kernels::dot(taps, std::span(padded).subspan(i)));
    }
    return smooth;
}

/// How many independent values a second a weighted sum has, if its bands hold noise of `means`.
double widthOfSum(const BandPowers& powers, std::span<const double> weights,
                  std::span<const double> means) {
    double mean = 0;
    double variance = 0;
    for (std::size_t k = 0; k < weights.size(); ++k) {
        mean += weights[k] * means[k];
        variance += std::pow(weights[k] * means[k], 2) / powers.bands[k].widthHz;
    }
    // Neighbouring bands overlap, so they vary together, which adds a third to the variance.
    return variance > 0 ? 0.75 * mean * mean / variance : 0;
}

double chanceDeviationDb(double widthHz, double smoothingS) {
    const double count = 1 + 2 * std::sqrt(std::numbers::pi) * smoothingS * widthHz;
    return 10 / std::numbers::ln10 / std::sqrt(count);
}

} // namespace

double meanPower(const Series& power) {
    return std::accumulate(power.values.begin(), power.values.end(), 0.0) /
           static_cast<double>(power.size());
}

std::vector<double> quietPowers(const BandPowers& powers, const Task& task) {
    // Short runs fit between fast pulses, and long ones show faint sound. The lowest is believed.
    constexpr std::size_t fewestRuns = 12;
    std::vector<double> quiet;
    for (const auto& [widthHz, power] : powers.bands) {
        task.checkpoint();
        double lowest = meanPower(power);
        for (std::size_t run = 3; run <= 192 && power.values.size() >= fewestRuns * run; run *= 4) {
            std::vector<float> means = meansOfRuns(power.values, run);
            const double count = std::hypot(1, widthHz * power.step * static_cast<double>(run));
            lowest =
                std::min(lowest, quantileOf(std::span(means), 0.2) / lowestFifthOfNoise(count));
        }
        quiet.push_back(lowest);
    }
    return quiet;
}

std::vector<double> contrastWeights(const BandPowers& powers, std::span<const double> quiet) {
    // The likelihood ratio for sound in noise weighs a band by the sound's share, over the noise.
    std::vector<double> weights;
    double strongest = 1e-30;
    for (std::size_t k = 0; k < quiet.size(); ++k) {
        const double mean = meanPower(powers.bands[k].power);
        const double share = std::max(leastSoundShare, mean > 0 ? 1 - quiet[k] / mean : 0);
        weights.push_back(share);
        // The cube keeps loud rumble, which has a small share by chance, from being the strongest.
        strongest = std::max(strongest, mean * std::pow(share, 3));
    }
    for (std::size_t k = 0; k < quiet.size(); ++k) {
        weights[k] /= quiet[k] / strongest + powerRatio(-whitenedRangeDb);
    }
    return weights;
}

Envelope envelopeOf(const BandPowers& powers, std::span<const double> weights,
                    std::span<const double> quiet) {
    Envelope envelope{powers.bands.front().power};
    std::vector<float>& sum = envelope.power.values;
    std::ranges::fill(sum, 0.0F);
    std::vector<double> means;
    for (std::size_t k = 0; k < weights.size(); ++k) {
        const Series& power = powers.bands[k].power;
        for (std::size_t i = 0; i < sum.size(); ++i) {
            sum[i] += static_cast<float>(weights[k]) * power.values[i];
        }
        means.push_back(meanPower(power));
        envelope.quiet += weights[k] * quiet[k];
    }
    envelope.widthHz = widthOfSum(powers, weights, means);
    const auto least = static_cast<float>(powerRatio(-envelopeRangeDb)) * std::ranges::max(sum);
    for (float& power : sum) {
        power += least;
    }
    return envelope;
}

std::vector<Scale> scalesOf(const Envelope& envelope, const Task& task) {
    std::vector<Scale> scales;
    // In steps of `power`, which loses every other value once it is smooth enough.
    double deviation = 1;
    Series power = gaussianSmoothed(envelope.power, deviation, 1);
    do {
        task.checkpoint();
        Scale& scale = scales.emplace_back();
        scale.level = power;
        kernels::toDecibels(power.values, scale.level.values);
        scale.smoothingS = deviation * power.step;
        scale.chanceDb = chanceDeviationDb(envelope.widthHz, scale.smoothingS);
        const auto [lowest, highest] = std::ranges::minmax(scale.level.values);
        scale.floorDb =
            std::min({10 * std::log10(envelope.quiet + 1e-300) + floorRiseDb,
                      lowest + floorChances * scale.chanceDb, highest - floorUnderPeakDb});
        const int stride = deviation > 1.9 ? 2 : 1;
        power = gaussianSmoothed(power, deviation, stride);
        deviation *= std::numbers::sqrt2 / stride;
    } while (static_cast<double>(power.size()) >= 8 * deviation);
    return scales;
}

} // namespace chirpscope::splitting
