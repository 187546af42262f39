#include "core/views/standard/spectrum.h"

#include "core/dsp/density_frames.h"
#include "core/dsp/kernels.h"
#include "core/dsp/noise_floor.h"

#include <cmath>

namespace chirpscope {
namespace {

/// A peak must rise this far above the deepest dip between it and anything higher, on both sides.
constexpr double leastProminenceDb = 6;
/// Fainter peaks could be side lobes: a Hann window's highest is 31.5 dB under its top.
constexpr double peakRangeDb = 30;

double levelOfBin(const PowerSpectrum& spectrum, std::size_t bin) {
    return std::max<double>(kernels::silenceDb, 10 * std::log10(spectrum.power[bin]));
}

bool standsClear(const std::vector<double>& power, std::int64_t top) {
    const double dip = power[top] * std::pow(10.0, -leastProminenceDb / 10);
    const auto fallsTowards = [&](std::int64_t step) {
        for (std::int64_t bin = top + step;
             bin >= 0 && bin < std::ssize(power) && power[bin] <= power[top]; bin += step) {
            if (power[bin] < dip) {
                return true;
            }
        }
        return false;
    };
    return power[top] > power[top - 1] && fallsTowards(-1) && fallsTowards(1);
}

PowerSpectrum medianSpectrum(const Signal& signal, Stft stft, const Task& task) {
    constexpr std::int64_t cellBudget = 1 << 22;
    stft.hop = std::max<std::int64_t>(1, stft.windowSize / 2);
    stft.earlyFrames = 0;
    const std::int64_t whole =
        std::max<std::int64_t>(1, (signal.length() - stft.windowSize) / stft.hop + 1);
    const std::int64_t count =
        std::min(whole, std::clamp<std::int64_t>(cellBudget / stft.fftSize, 64, 1024));
    TfImage frames({0, 1, static_cast<std::size_t>(count)}, stft.frequencies(signal.sampleRate()));
    constexpr std::int64_t parts = 12;
    parallelFor(parts, whole > 16 * count ? task.scattered() : task, [&](std::size_t part) {
        const auto share = static_cast<std::int64_t>(part);
        PeakSpectrum spectrum(signal, stft);
        for (std::int64_t i = share * count / parts; i < (share + 1) * count / parts; ++i) {
            std::ranges::copy(spectrum.over({i * whole / count, 1}, task), frames.frame(i).begin());
        }
    });
    // Where there is only digital silence, sound is judged against this share of the loudest cell.
    constexpr double deepest = 1e-12;
    const double floor = std::max(1e-30, deepest * std::ranges::max(frames.power));
    PowerSpectrum background{frames.freq, {}};
    for (const float median : medianOverTime(framesIn<float>(frames.power, frames.freq.count))) {
        background.power.push_back(std::max(floor, median / noiseQuantile(0.5)));
    }
    return background;
}

} // namespace

double PowerSpectrum::levelAt(double hertz) const {
    const double place = std::clamp(freq.indexOf(hertz), 0.0, static_cast<double>(freq.count - 1));
    const auto below = static_cast<std::size_t>(place);
    return std::lerp(levelOfBin(*this, below),
                     levelOfBin(*this, std::min(below + 1, freq.count - 1)),
                     place - static_cast<double>(below));
}

PowerSpectrum meanSpectrum(const Signal& signal, const Stft& stft, Interval time,
                           const Task& task) {
    const IndexRange frames = stft.times(signal).insideOrNearest(time);
    PowerSpectrum mean{stft.frequencies(signal.sampleRate()), {}};
    mean.power.resize(mean.freq.count);
    const double weight = 1 / static_cast<double>(frames.count);
    forEachDensityFrame(signal, stft, frames, {0, std::ssize(mean.power)}, task,
                        [&](std::span<const double> density) {
                            for (std::size_t bin = 0; bin < density.size(); ++bin) {
                                mean.power[bin] += weight * density[bin];
                            }
                        });
    return mean;
}

std::shared_ptr<const PowerSpectrum> backgroundOf(const Signal& signal, const Stft& stft,
                                                  ViewCache* cache, const Task& task) {
    const std::string key = "background " + std::to_string(signal.identity()) + ' ' +
                            std::to_string(stft.fftSize) + ' ' + std::to_string(stft.windowSize) +
                            ' ' + windowName(stft.window);
    if (const auto kept = cache != nullptr ? cache->find(key) : nullptr) {
        return std::static_pointer_cast<const PowerSpectrum>(kept);
    }
    auto background = std::make_shared<const PowerSpectrum>(medianSpectrum(signal, stft, task));
    if (cache != nullptr) {
        cache->insert(key, background, background->power.size() * sizeof(double));
    }
    return background;
}

std::shared_ptr<const PowerSpectrum> backgroundUnder(const ViewResult& picture,
                                                     const Signal& signal, std::int64_t windowSize,
                                                     ViewCache* cache, const Task& task) {
    Stft stft{2 * windowSize, windowSize, windowSize};
    const auto& details = picture.details;
    if (details.contains("fft") && details.contains("window_size") && details.contains("window")) {
        stft.fftSize = std::llround(std::get<double>(details.at("fft")));
        stft.windowSize = std::llround(std::get<double>(details.at("window_size")));
        stft.window =
            windowNamed(std::get<std::string>(details.at("window"))).value_or(stft.window);
    }
    return backgroundOf(signal, stft, cache, task);
}

std::vector<SpectrumPeak> peaksOf(const PowerSpectrum& spectrum, Interval band, std::size_t most) {
    const IndexRange bins = spectrum.freq.inside(band);
    const auto end = std::min<std::int64_t>(bins.end(), std::ssize(spectrum.power) - 1);
    std::vector<SpectrumPeak> peaks;
    for (std::int64_t bin = std::max<std::int64_t>(bins.first, 1); bin < end; ++bin) {
        if (!standsClear(spectrum.power, bin)) {
            continue;
        }
        const double top = levelOfBin(spectrum, bin);
        const double left = levelOfBin(spectrum, bin - 1);
        const double right = levelOfBin(spectrum, bin + 1);
        // Beside a null the levels are no parabola, and would put the top far too high.
        constexpr double steepestDb = 25;
        const bool smooth = top - std::min(left, right) < steepestDb && 2 * top > left + right;
        const double offset = smooth ? (right - left) / (2 * (2 * top - left - right)) : 0;
        peaks.push_back({spectrum.freq.at(bin) + offset * spectrum.freq.step,
                         top + (right - left) * offset / 4, static_cast<std::size_t>(bin)});
    }
    std::ranges::sort(peaks, std::greater(), &SpectrumPeak::levelDb);
    peaks.resize(std::min(most, peaks.size()));
    // By their bins, since the parabola overshoots on a side lobe.
    const double least = peaks.empty() ? 0 : levelOfBin(spectrum, peaks.front().bin) - peakRangeDb;
    std::erase_if(peaks,
                  [&](const SpectrumPeak& peak) { return levelOfBin(spectrum, peak.bin) < least; });
    std::ranges::sort(peaks, {}, &SpectrumPeak::hertz);
    return peaks;
}

} // namespace chirpscope
