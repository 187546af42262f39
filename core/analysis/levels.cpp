#include "core/analysis/levels.h"

#include "core/dsp/density_frames.h"
#include "core/dsp/noise_floor.h"

#include <cmath>
#include <numeric>

namespace chirpscope {
namespace {

/// Empty if there is no energy.
std::optional<double> entropyOf(std::span<const double> energy) {
    const double total = std::accumulate(energy.begin(), energy.end(), 0.0);
    if (total <= 0) {
        return std::nullopt;
    }
    double bits = 0;
    for (const double part : energy) {
        const double share = part / total;
        bits -= share > 0 ? share * std::log2(share) : 0;
    }
    return bits;
}

/// The mean square of the noise in `bins`, from each bin's median over the frames on both sides
/// that share no sample with `frames`. Neighbouring calls hardly move a median.
std::optional<double> noiseBeside(const Signal& signal, const Stft& stft, IndexRange frames,
                                  IndexRange bins, const Task& task) {
    constexpr std::int64_t perSide = 128;
    const std::int64_t apart = (stft.windowSize + stft.hop - 1) / stft.hop;
    const std::int64_t whole = (signal.length() - stft.windowSize) / stft.hop + 1;
    // However much frames overlap, those taken overlap by about half.
    const std::int64_t stride = std::max<std::int64_t>(1, apart / 2);
    std::vector<double> cells;
    const auto gather = [&](std::int64_t first, std::int64_t end) {
        Stft sparse = stft;
        sparse.hop *= stride;
        first = (std::max<std::int64_t>(first, 0) + stride - 1) / stride;
        end = (std::clamp<std::int64_t>(end, 0, std::max<std::int64_t>(whole, 0)) + stride - 1) /
              stride;
        forEachDensityFrame(signal, sparse, {first, end - first}, bins, task.inner(),
                            [&](std::span<const double> power) {
                                cells.insert(cells.end(), power.begin(), power.end());
                            });
    };
    const std::int64_t before = frames.first - apart + 1;
    const std::int64_t after = frames.end() + apart - 1;
    gather(before - perSide * stride, before);
    gather(after, after + perSide * stride);
    const FrameList<double> beside = framesIn<double>(cells, bins.count);
    if (beside.size() < 8) {
        return std::nullopt;
    }
    const std::vector<double> medians = medianOverTime(beside);
    return std::accumulate(medians.begin(), medians.end(), 0.0) / noiseQuantile(0.5) *
           stft.frequencies(signal.sampleRate()).step;
}

} // namespace

std::optional<double> meanPower(const EnergyDistribution& energy) {
    return energy.totalEnergy ? std::optional(*energy.totalEnergy / energy.times.extent().size())
                              : std::nullopt;
}

BoxLevels measureLevels(const Signal& signal, const EnergyDistribution& energy, const Stft& stft,
                        const Task& task) {
    const std::optional<double> power = meanPower(energy);
    if (!power) {
        return {};
    }
    const auto rangeIn = [](const Grid& whole, const Grid& part) {
        return IndexRange{static_cast<std::int64_t>(whole.nearest(part.start)),
                          static_cast<std::int64_t>(part.count)};
    };
    const IndexRange frames = rangeIn(stft.times(signal), energy.times);
    const IndexRange bins = rangeIn(stft.frequencies(signal.sampleRate()), energy.frequencies);
    double entropies = 0;
    forEachDensityFrame(signal, stft, frames, bins, task, [&](std::span<const double> density) {
        entropies += entropyOf(density).value_or(0);
    });
    BoxLevels levels{
        spreadOf(energy.envelope, energy.times, 0.5)->range,
        spreadOf(energy.spectrum, energy.frequencies, 0.5)->range, entropyOf(energy.spectrum),
        entropies / static_cast<double>(energy.contourTimes.size()), 10 * std::log10(*power)};
    const double noise = noiseBeside(signal, stft, frames, bins, task).value_or(0);
    if (noise > 0 && *power > noise) {
        levels.snrDb = 10 * std::log10(*power / noise - 1);
    }
    return levels;
}

namespace calibration_setting {
const Setting sensitivity{
    .key = "sensitivity",
    .title = "Sensitivity",
    .unit = "dB V/µPa",
    .emptyWord = "off",
    .limits = {-300, -80},
    .help = "The sensitivity of the hydrophone or microphone in dB re 1 V/µPa, which adds columns "
            "of sound pressure. It is negative, so keep its minus sign. If the data sheet gives dB "
            "re 1 V/Pa (dBV), subtract 120."};
const Setting gain{.key = "gain",
                   .title = "Gain",
                   .unit = "dB",
                   .fallback = "0",
                   .limits = {-200, 200},
                   .help = "All the amplification between the sensor and the converter."};
const Setting fullScale{.key = "full-scale",
                        .title = "Full scale",
                        .unit = "V",
                        .fallback = "1",
                        .limits = {1e-6, 1000},
                        .help = "The peak voltage that the recorder writes as its largest sample."};
const Setting reference{.key = "reference",
                        .title = "Reference",
                        .kind = Setting::Kind::Choice,
                        .unit = "µPa",
                        .fallback = "20",
                        .choices = {"1", "20"},
                        .help = "The pressure of 0 dB: 1 µPa in water, and 20 µPa in air."};
} // namespace calibration_setting

SettingList Calibration::declarations() {
    using namespace calibration_setting;
    return {&sensitivity, &gain, &fullScale, &reference};
}

std::optional<Calibration> Calibration::from(const Settings& settings) {
    using namespace calibration_setting;
    if (!settings.isSet(sensitivity)) {
        return std::nullopt;
    }
    return Calibration{*settings.number(sensitivity), *settings.number(gain),
                       *settings.number(fullScale), *settings.number(reference)};
}

double Calibration::levelOf(double fullScaleSquared) const {
    return 10 * std::log10(fullScaleSquared) + 20 * std::log10(fullScaleV / referenceMicropascals) -
           gainDb - sensitivityDb;
}

} // namespace chirpscope
