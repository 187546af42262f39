#include "core/analysis/detect/noise_floor.h"

#include "core/dsp/noise_floor.h"

#include <bit>
#include <cmath>

namespace chirpscope {
namespace {

constexpr std::int64_t blocksPerWindow = 4;
constexpr std::int64_t samplesPerBlock = 24;
/// Low enough that calls may fill two thirds of the time.
constexpr double floorQuantile = 0.3;

/// Each value, or the median of its neighbourhood if that is lower. `density` starts at `firstBin`.
std::vector<float> withoutLines(const std::vector<float>& density, std::int64_t firstBin,
                                std::int64_t widestReach) {
    std::vector<float> result = density;
    std::vector<float> near;
    for (std::int64_t bin = 0; bin < std::ssize(density); ++bin) {
        // Even on both sides near 0 Hz, or the top of the rumble would pass for a line.
        const std::int64_t reach = std::min(widestReach, firstBin + bin);
        near.assign(density.begin() + std::max<std::int64_t>(bin - reach, 0),
                    density.begin() + std::min<std::int64_t>(bin + reach + 1, std::ssize(density)));
        result[bin] = std::min(density[bin], 1.5F * medianOf<float>(near));
    }
    return result;
}

} // namespace

Grid ScanPlan::times() const {
    const std::int64_t spare = signal.length() - stft.windowSize;
    return stft.times(signal).part({0, spare < 0 ? 0 : spare / stft.hop + 1});
}

NoiseFloor::NoiseFloor(const ScanPlan& plan)
    : plan_(plan), spectrum_(plan.signal, plan.stft),
      frames_(static_cast<std::int64_t>(plan.times().count)) {
    const double windowS = plan.noiseWindowS.value_or(usualNoiseWindowS(plan.windowS()));
    const double blockFrames =
        std::max<double>(windowS / plan.times().step / blocksPerWindow, samplesPerBlock);
    blocks_ = std::max<std::int64_t>(blocksPerWindow,
                                     std::llround(static_cast<double>(frames_) / blockFrames));
}

const NoiseFloor::Levels& NoiseFloor::samplesOf(std::int64_t block, const Task& task) {
    Levels& levels = samples_[block];
    if (!levels.empty()) {
        return levels;
    }
    Levels fresh(samplesPerBlock * plan_.bins.count);
    const double spacing =
        static_cast<double>(frames_) / static_cast<double>(blocks_ * samplesPerBlock);
    for (std::int64_t i = 0; i < samplesPerBlock; ++i) {
        // Uneven steps, so that the samples cannot keep time with a regular call.
        const auto sample = static_cast<double>(block * samplesPerBlock + i);
        const double place = (sample + std::fmod(sample * 0.618034, 1.0)) * spacing;
        const auto density =
            spectrum_.over({std::min(static_cast<std::int64_t>(place), frames_ - 1), 1}, task);
        std::ranges::transform(density.subspan(plan_.bins.first, plan_.bins.count),
                               fresh.begin() + i * plan_.bins.count, [](float power) {
                                   return static_cast<std::int16_t>(
                                       std::bit_cast<std::int32_t>(power) >> 16);
                               });
    }
    return levels = std::move(fresh);
}

const NoiseFloor::Levels& NoiseFloor::quantilesFrom(std::int64_t block, const Task& task) {
    block = std::clamp<std::int64_t>(block, 0, blocks_ - blocksPerWindow);
    if (const auto known = quantiles_.find(block); known != quantiles_.end()) {
        return known->second;
    }
    // This is quantileOverTime() to five bits of mantissa, by radix selection. It runs every few
    // seconds of a recording, and counting does all the bins at once in vectors, where selecting in
    // each would take as long as the search itself.
    constexpr auto rank =
        static_cast<std::int16_t>(floorQuantile * blocksPerWindow * samplesPerBlock);
    const auto bins = static_cast<std::size_t>(plan_.bins.count);
    Levels found(bins);
    Levels tried(bins);
    Levels below(bins);
    for (int bit = 1 << 14; bit >= 4; bit /= 2) {
        for (std::size_t bin = 0; bin < bins; ++bin) {
            tried[bin] = static_cast<std::int16_t>(found[bin] | bit);
            below[bin] = 0;
        }
        for (std::int64_t part = block; part < block + blocksPerWindow; ++part) {
            const Levels& samples = samplesOf(part, task);
            for (std::size_t row = 0; row < samples.size(); row += bins) {
                for (std::size_t bin = 0; bin < bins; ++bin) {
                    below[bin] = static_cast<std::int16_t>(
                        below[bin] + (samples[row + bin] < tried[bin] ? 1 : 0));
                }
            }
        }
        for (std::size_t bin = 0; bin < bins; ++bin) {
            found[bin] = below[bin] <= rank ? tried[bin] : found[bin];
        }
    }
    return quantiles_[block] = std::move(found);
}

NoiseFloor::Block NoiseFloor::blockAt(std::int64_t frame, const Task& task) {
    const std::int64_t block = ((frame + 1) * blocks_ - 1) / frames_;
    for (auto* kept : {&samples_, &quantiles_}) {
        kept->erase(kept->begin(), kept->lower_bound(block - blocksPerWindow));
    }
    const Levels& before = quantilesFrom(block - blocksPerWindow, task);
    const Levels& after = quantilesFrom(block + 1, task);
    const auto toMean = static_cast<float>(1 / noiseQuantile(floorQuantile));
    std::vector<float> density(before.size());
    for (std::size_t bin = 0; bin < density.size(); ++bin) {
        density[bin] = toMean * std::bit_cast<float>(std::max(before[bin], after[bin]) << 16);
    }
    // At 0 Hz and the Nyquist frequency noise has one degree of freedom, and far wilder swings.
    constexpr float realBinMargin = 5;
    density.front() *= plan_.bins.first == 0 ? realBinMargin : 1;
    density.back() *= 2 * (plan_.bins.end() - 1) == plan_.stft.fftSize ? realBinMargin : 1;
    if (plan_.keepsLines && blocks_ == blocksPerWindow) {
        density = withoutLines(density, plan_.bins.first,
                               12 * plan_.stft.fftSize / plan_.stft.windowSize);
    }
    // A band that a filter or a codec emptied would make a sound of the faintest splatter. Nor is
    // anything quieter than the last bit of a 24-bit recording.
    std::vector<float> sorted = density;
    const float least =
        std::max({1e-3F * quantileOf<float>(sorted, 0.75), 1e-8F * quantileOf<float>(sorted, 0.95),
                  static_cast<float>(2.4e-15 / plan_.signal.sampleRate())});
    for (float& power : density) {
        power = std::max(power, least);
    }
    return {{startOf(block), startOf(block + 1) - startOf(block)}, std::move(density)};
}

} // namespace chirpscope
