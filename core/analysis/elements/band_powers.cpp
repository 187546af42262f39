#include "core/analysis/elements/band_powers.h"

#include "core/dsp/baseband.h"
#include "core/dsp/fft.h"

#include <cmath>
#include <numbers>

namespace chirpscope::splitting {
namespace {

constexpr double usualBands = 16;
constexpr double fewestBands = 3;
/// Bands that lie closer than this would blur pulses that come 200 times a second.
constexpr double leastSpacingHz = 500;
constexpr double stepsPerSpacing = 3;
/// A block of steps is filtered at once. Its margins hold the narrowest band's ringing.
constexpr std::int64_t blockSteps = 512;
constexpr std::int64_t marginSteps = 48;
/// Steps are pooled to keep a long box within this many, but never beyond longestStepS.
constexpr double mostSteps = 1 << 18;
constexpr double longestStepS = 0.002;

/// Evenly spaced, except that they crowd towards 0 Hz, where rumble would hide a low voice.
std::vector<double> bandCentres(Interval band, double spacing) {
    std::vector<double> centres{band.high - spacing / 2};
    while (true) {
        const double gap = std::clamp(centres.back() / 3, spacing / 8, spacing);
        if (centres.back() - gap < band.low + gap / 5) {
            break;
        }
        centres.push_back(centres.back() - gap);
    }
    std::ranges::reverse(centres);
    return centres;
}

/// A quarter of a sine that rises from 0 at `from` to 1 at `to`. The squares of a rising and a
/// falling one add up to 1.
double sineRamp(double hertz, double from, double to) {
    return std::sin(std::numbers::pi / 2 * std::clamp((hertz - from) / (to - from), 0.0, 1.0));
}

/// Takes one band out of the spectrum of each block, and adds its power to a series.
class BlockFilter {
public:
    /// `gainAt` takes a bin, counted from the middle of the box's band.
    template <typename Gain>
    BlockFilter(std::int64_t bins, std::int64_t outputs, Gain gainAt)
        : inverse_(outputs, FftDirection::Inverse) {
        for (std::int64_t bin = -bins / 2; bin < bins / 2; ++bin) {
            if (const double gain = gainAt(static_cast<double>(bin)); gain > 0) {
                taps_.push_back({(bin + bins) % bins, (bin + bins) % outputs,
                                 static_cast<float>(gain / static_cast<double>(bins))});
            }
        }
    }

    /// The equivalent width for the variance of its power, in bins.
    double width() const {
        double squares = 0;
        double fourths = 0;
        for (const Tap& tap : taps_) {
            squares += std::pow(tap.gain, 2);
            fourths += std::pow(tap.gain, 4);
        }
        return squares * squares / fourths;
    }

    /// `firstStep` is the first after the block's margin. A value is the mean of `pooled` outputs.
    void add(std::span<const std::complex<float>> spectrum, std::int64_t firstStep,
             std::int64_t pooled, Series& power) {
        const auto input = inverse_.input();
        for (const Tap& tap : taps_) {
            input[tap.to] = spectrum[tap.from] * tap.gain;
        }
        const auto output = inverse_.run();
        const std::int64_t perStep = std::ssize(output) / blockSteps;
        const float share = 1 / static_cast<float>(pooled);
        std::int64_t index = firstStep * perStep / pooled;
        std::int64_t filled = firstStep * perStep % pooled;
        for (std::int64_t i = marginSteps * perStep;
             i < (blockSteps - marginSteps) * perStep && index < power.size(); ++i) {
            power.values[index] += std::norm(output[i]) * share;
            if (++filled == pooled) {
                filled = 0;
                ++index;
            }
        }
    }

private:
    struct Tap {
        std::int64_t from;
        std::int64_t to;
        float gain;
    };
    std::vector<Tap> taps_;
    ComplexFft<float> inverse_;
};

/// How many values of `step` seconds to pool, so that about `most` are left.
std::int64_t poolingFor(double seconds, double step, double most) {
    return static_cast<std::int64_t>(
        std::max(1.0, std::min(std::ceil(seconds / step / most), longestStepS / step)));
}

Series zeroSeries(double start, double seconds, double step, std::int64_t pooled) {
    const double pooledStep = step * static_cast<double>(pooled);
    const auto count = static_cast<std::size_t>(std::max(1.0, seconds / pooledStep));
    return {start + (pooledStep - step) / 2, pooledStep, std::vector<float>(count)};
}

} // namespace

std::ptrdiff_t Series::indexAt(double time) const {
    return std::llround(std::clamp((time - start) / step, 0.0, static_cast<double>(size() - 1)));
}

Series Series::within(Interval time) const {
    const std::ptrdiff_t first = indexAt(time.low);
    const std::ptrdiff_t last = std::max(first, indexAt(time.high));
    return {timeAt(static_cast<double>(first)), step,
            std::vector(values.begin() + first, values.begin() + last + 1)};
}

Interval resolvableBand(const Signal& signal, Interval band, double seconds) {
    return Interval::around(band.centre(), std::max({band.size(), 8 / seconds, 4.0}))
        .movedInto(signal.bounds().freq);
}

BandPowers bandPowersOf(const Signal& signal, const Region& box, const Task& task) {
    const double seconds = box.time.size();
    const Interval band = resolvableBand(signal, box.freq, seconds);
    const double spacing =
        band.size() / std::clamp(std::round(band.size() / leastSpacingHz), fewestBands, usualBands);
    const Baseband baseband(signal, band, Baseband::largestDecimation(signal.sampleRate(), band));
    const double rate = baseband.sampleRate();
    const auto perStep =
        static_cast<std::int64_t>(std::max(1.0, rate / (stepsPerSpacing * spacing)));
    const std::int64_t bins = blockSteps * perStep;
    const double binHz = rate / static_cast<double>(bins);
    const double step = static_cast<double>(perStep) / rate;
    const auto firstSample = static_cast<std::int64_t>(std::ceil(box.time.low * rate));
    const double start = static_cast<double>(firstSample) / rate;

    const double skirt = band.size() / usualBands / 2;
    const auto wholeGain = [&](double bin) {
        return sineRamp(std::abs(bin) * binHz, band.size() / 2 + skirt, band.size() / 2 - skirt);
    };
    BlockFilter whole(bins, bins, wholeGain);
    const std::int64_t wholePooled = poolingFor(seconds, 1 / rate, 4 * mostSteps);
    const std::int64_t pooled = poolingFor(seconds, step, mostSteps);
    BandPowers powers{{}, zeroSeries(start, seconds, 1 / rate, wholePooled)};

    const std::vector<double> centres = bandCentres(band, spacing);
    std::vector<BlockFilter> filters;
    for (std::size_t k = 0; k < centres.size(); ++k) {
        filters.emplace_back(bins, blockSteps, [&](double bin) {
            const double hertz = band.centre() + bin * binHz;
            return wholeGain(bin) * (k > 0 ? sineRamp(hertz, centres[k - 1], centres[k]) : 1) *
                   (k + 1 < centres.size() ? sineRamp(hertz, centres[k + 1], centres[k]) : 1);
        });
        Series power = zeroSeries(start, seconds, step, pooled);
        powers.bands.push_back({filters.back().width() * binHz, std::move(power)});
    }

    ComplexFft<float> forward(bins);
    const double steps = seconds / step;
    for (std::int64_t first = 0; static_cast<double>(first) < steps;
         first += blockSteps - 2 * marginSteps) {
        task.report(static_cast<double>(first) / steps);
        std::ranges::copy(baseband.read(firstSample + (first - marginSteps) * perStep, bins, task),
                          forward.input().begin());
        const auto spectrum = forward.run();
        whole.add(spectrum, first, wholePooled, powers.whole);
        for (std::size_t k = 0; k < filters.size(); ++k) {
            filters[k].add(spectrum, first, pooled, powers.bands[k].power);
        }
    }
    return powers;
}

} // namespace chirpscope::splitting
