#include "core/analysis/tracks/seeds.h"

#include "core/analysis/tracks/chirplet.h"
#include "core/dsp/kernels.h"
#include "core/dsp/noise_floor.h"
#include "core/dsp/windowed_fft.h"

#include <cmath>
#include <numeric>

namespace chirpscope::tracking {

namespace {

constexpr double sigmasInAFrame = 6.4;

/// Scaled so that a cosine gives its amplitude.
std::vector<float> gaussianFrame(std::size_t size, double sigma) {
    const double middle = static_cast<double>(size) / 2;
    const auto bell = [&](double n) {
        return std::exp(-0.5 * (n - middle) * (n - middle) / (sigma * sigma));
    };
    std::vector<float> window(size);
    for (std::size_t n = 0; n < size; ++n) {
        window[n] = static_cast<float>(bell(static_cast<double>(n)) - bell(0));
    }
    const auto gain = static_cast<float>(2 / std::accumulate(window.begin(), window.end(), 0.0));
    for (float& value : window) {
        value *= gain;
    }
    return window;
}

/// Whether the bin is a maximum that falls away on both sides, as a tone does and a click does not.
bool standsOut(std::span<const float> power, std::size_t bin) {
    if (power[bin] < power[bin - 1] || power[bin] <= power[bin + 1]) {
        return false;
    }
    const auto falls = [&](std::size_t first, std::size_t last) {
        return 8 * *std::min_element(&power[first], &power[last] + 1) < power[bin];
    };
    return falls(bin - std::min<std::size_t>(bin, 6), bin - 1) &&
           falls(bin + 1, std::min(bin + 6, power.size() - 1));
}

} // namespace

Seeds::Seeds(const Excerpt& excerpt, Interval sigmaS, double leastSnr, const Task& task) {
    // The first fits a frame of 32768 samples; the last is about what the steepest sweeps need.
    const Interval samples{sigmaS.low * excerpt.sampleRate(), sigmaS.high * excerpt.sampleRate()};
    for (double sigma = 5120; sigma > 4; sigma /= 4) {
        if (samples.contains(sigma) && (sigma > 10 || scales_.size() < 3)) {
            addScale(excerpt, sigma / excerpt.sampleRate(), leastSnr, task);
        }
    }
    if (scales_.empty()) {
        addScale(excerpt, sigmaS.high, leastSnr, task);
    }
    // By SNR alone the longest window would win, and see a trill as a comb of steady tones.
    const auto clarity = [](const TrackPoint& seed) {
        return seed.snrDb - 4 * std::log10(seed.sigmaS);
    };
    std::vector<std::pair<double, std::size_t>> order;
    order.reserve(maxima_.size());
    for (std::size_t i = 0; i < maxima_.size(); ++i) {
        order.emplace_back(-clarity(maxima_[i]), i);
    }
    std::ranges::sort(order);
    const std::vector<TrackPoint> unsorted = maxima_;
    std::ranges::transform(order, maxima_.begin(),
                           [&](const auto& entry) { return unsorted[entry.second]; });
}

void Seeds::addScale(const Excerpt& excerpt, double sigmaS, double leastSnr, const Task& task) {
    const double rate = excerpt.sampleRate();
    const std::size_t size = fastFftSize(std::lround(sigmasInAFrame * sigmaS * rate / 2)) * 2;
    const auto hop = static_cast<std::int64_t>(size / 4);
    const std::size_t bins = size / 2 + 1;
    const std::vector<std::int64_t> centres = excerpt.frameCentres(hop);
    const std::size_t count = centres.size();
    WindowedFft<float> fft(gaussianFrame(size, sigmaS * rate), size);
    std::vector<float> power(count * bins);
    const auto frame = [&](std::size_t index) {
        return std::span(power).subspan(index * bins, bins);
    };
    std::vector<std::span<const float>> sounding;
    // With tied frames the noise is read from them all, since the choice of a sample would depend
    // on where the block starts.
    const std::size_t stride = excerpt.framing() == Framing::Tied ? 1 : 1 + count / 96;
    for (std::size_t index = 0; index < count; ++index) {
        task.checkpoint();
        const std::int64_t start = centres[index] - excerpt.first() - fft.windowSize() / 2;
        kernels::raiseToPower(fft.of(excerpt.samples(), start), frame(index));
        // The odd offset keeps a regular trill from falling in step with the frames that are used.
        if ((index + index / stride * (index / stride)) % stride == 0 &&
            frame(index)[bins / 3] > 0) {
            sounding.emplace_back(frame(index));
        }
    }
    Scale scale{sigmaS, rate / static_cast<double>(size), std::vector<float>(bins, 1e-30F)};
    if (!sounding.empty()) {
        estimateNoise(scale, sounding);
    }
    std::vector<float> usual = scale.density;
    for (float& value : usual) {
        value *= static_cast<float>(noisePower(1, sigmaS));
    }
    scale.noiseGain = NoiseGain(power, usual, excerpt, hop, scale.binHz);

    const Interval band =
        excerpt.region().freq.clippedTo(Interval{0, rate / 2}.widened(-leastCycles / sigmaS));
    const auto firstBin =
        static_cast<std::size_t>(std::max(1.0, std::ceil(band.low / scale.binHz)));
    const std::size_t endBin =
        std::min(bins - 1, static_cast<std::size_t>(band.high / scale.binHz + 1));
    const auto factor = static_cast<float>(leastSnr * noisePower(1, sigmaS));
    for (std::size_t index = 0; index < count; ++index) {
        const auto here = frame(index);
        for (std::size_t bin = firstBin; bin < endBin; ++bin) {
            if (here[bin] > factor * scale.density[bin] && standsOut(here, bin) &&
                (index == 0 || here[bin] >= frame(index - 1)[bin]) &&
                (index + 1 == count || here[bin] >= frame(index + 1)[bin])) {
                // A crossing makes the highest maximum and the worst start, so a seed is ranked by
                // what lasts.
                float lasting = here[bin];
                for (const std::size_t other : {index - std::min<std::size_t>(index, 1),
                                                std::min<std::size_t>(index + 1, count - 1)}) {
                    const std::size_t first = bin - std::min<std::size_t>(bin, 3);
                    lasting =
                        std::min(lasting, std::ranges::max(frame(other).subspan(
                                              first, std::min<std::size_t>(7, bins - first))));
                }
                maxima_.push_back({.timeS = static_cast<double>(centres[index]) / rate,
                                   .freqHz = static_cast<double>(bin) * scale.binHz,
                                   .amplitude = std::sqrt(here[bin]),
                                   .snrDb = 10 * std::log10(std::max(lasting, here[bin] / 10) /
                                                            noisePower(scale.density[bin], sigmaS)),
                                   .sigmaS = sigmaS});
            }
        }
    }
    scales_.push_back(std::move(scale));
}

void Seeds::estimateNoise(Scale& scale, const std::vector<std::span<const float>>& frames) const {
    constexpr double fraction = 0.4;
    const std::size_t bins = scale.density.size();
    const double expected = noiseQuantile(fraction, frames.size());
    std::vector<float> lasting = quantileOverTime(frames, fraction);
    for (float& power : lasting) {
        power = static_cast<float>(power / expected / noisePower(1, scale.sigmaS));
    }
    // A median across frequency takes out steady tones. It also takes out a band of noise that is
    // as narrow as a tone here, but then a longer window has seen it for what it is.
    const std::vector<float> withoutTones = runningMedian<float>(lasting, 12);
    for (std::size_t bin = 0; bin < bins; ++bin) {
        double density = withoutTones[bin];
        if (!scales_.empty()) {
            const Scale& finer = scales_.back();
            double sum = 0;
            double weights = 0;
            for (int i = -14; i <= 14; ++i) {
                const double weight = std::exp(-i * i / 16.0);
                sum += weight * noiseDensity((static_cast<double>(bin) + i / 4.0) * scale.binHz,
                                             finer.sigmaS);
                weights += weight;
            }
            density = std::max(density, std::min<double>(sum / weights, 1.3 * lasting[bin]));
        }
        scale.density[bin] = std::max(scale.density[bin], static_cast<float>(density));
    }
}

std::size_t Seeds::scaleFor(double sigmaS) const {
    return std::find_if(scales_.begin(), scales_.end() - 1,
                        [&](const Scale& one) { return one.sigmaS < 2 * sigmaS; }) -
           scales_.begin();
}

double Seeds::noiseGainAt(const TrackPoint& point) const {
    // A steep sweep can fill a patch through one window, but not through a shorter one as well.
    const std::size_t own = scaleFor(point.sigmaS);
    return std::min(
        scales_[own].noiseGain.at(point.timeS, point.freqHz),
        scales_[std::min(own + 1, scales_.size() - 1)].noiseGain.at(point.timeS, point.freqHz));
}

double Seeds::noiseDensity(double hertz, double sigmaS) const {
    const Scale& scale = scales_[scaleFor(sigmaS)];
    const auto last = static_cast<double>(scale.density.size() - 1);
    return scale
        .density[static_cast<std::size_t>(std::min(std::abs(hertz) / scale.binHz + 0.5, last))];
}

} // namespace chirpscope::tracking
