#include "core/dsp/stft.h"

#include "core/dsp/kernels.h"

#include <limits>
#include <numeric>

namespace chirpscope {

std::int64_t Stft::framesPerRead(std::int64_t samples) const {
    constexpr std::int64_t pointsPerCheckpoint = 1 << 20;
    return std::max<std::int64_t>(1, std::min(samples / hop, pointsPerCheckpoint / fftSize));
}

Grid Stft::times(const Signal& signal) const {
    const double rate = signal.sampleRate();
    return {static_cast<double>(windowSize - 1) / 2 / rate, static_cast<double>(hop) / rate,
            static_cast<std::size_t>((signal.length() + hop - 1) / hop)};
}

Grid Stft::frequencies(double sampleRate) const {
    return {0, sampleRate / static_cast<double>(fftSize),
            static_cast<std::size_t>(fftSize / 2 + 1)};
}

std::vector<double> Stft::densityScale(double sampleRate) const {
    const std::vector<double> taper = makeWindow(window, windowSize);
    const double energy = std::inner_product(taper.begin(), taper.end(), taper.begin(), 0.0);
    std::vector<double> scale(fftSize / 2 + 1, 2 / (sampleRate * energy));
    scale.front() /= 2;
    if (fftSize % 2 == 0) { // an odd size has no bin at the Nyquist frequency
        scale.back() /= 2;
    }
    return scale;
}

PeakSpectrum::PeakSpectrum(const Signal& signal, const Stft& stft)
    : signal_(signal), stft_(stft), fft_(stft.fftSize), peak_(stft.fftSize / 2 + 1) {
    const std::vector<double> window = makeWindow(stft.window, stft.windowSize);
    const std::vector<double> scale = stft.densityScale(signal.sampleRate());
    window_.assign(window.begin(), window.end());
    scale_.assign(scale.begin(), scale.end());
}

std::span<const float> PeakSpectrum::samplesFrom(std::int64_t first, std::int64_t end) {
    if (first < loaded_.first || first >= loaded_.end()) {
        const IndexRange next{
            first, std::min(stft_.framesPerRead(1 << 15), std::max(end, expectedEnd_) - first)};
        loaded_ = {};
        samples_.resize((next.count - 1) * stft_.hop + stft_.windowSize);
        signal_.read(first * stft_.hop, samples_);
        loaded_ = next;
    }
    return std::span(samples_).subspan((first - loaded_.first) * stft_.hop);
}

std::span<const float> PeakSpectrum::over(IndexRange frames, const Task& task) {
    constexpr double infinity = std::numeric_limits<double>::infinity();
    std::ranges::fill(peak_, 0.0F);
    sampleRange_ = {infinity, -infinity};
    // FFTW's complex transforms are far better vectorised than its real ones, while they fit the
    // processor's first cache. A short run does not repay making another plan.
    const bool inPairs = frames.count >= 64 && stft_.fftSize <= 4096;
    if (inPairs && !pairFft_) {
        pairFft_.emplace(stft_.fftSize);
    }
    for (std::int64_t frame = frames.first; frame < frames.end();) {
        task.checkpoint();
        const auto samples = samplesFrom(frame, frames.end());
        const std::int64_t count = std::min(frames.end(), loaded_.end()) - frame;
        std::int64_t i = 0;
        for (; inPairs && i + 1 < count; i += 2) {
            kernels::multiplyPair(window_, samples.subspan(i * stft_.hop),
                                  samples.subspan((i + 1) * stft_.hop), pairFft_->input());
            kernels::raiseToPairPower(pairFft_->run(), peak_);
        }
        for (; i < count; ++i) {
            kernels::multiply(window_, samples.subspan(i * stft_.hop), fft_.input());
            kernels::raiseToPower(fft_.run(), peak_);
        }
        const std::int64_t lead = (stft_.windowSize - stft_.hop) / 2;
        const Interval range = kernels::extremes(
            samples.first(lead + count * stft_.hop).subspan(frame == 0 ? 0 : lead));
        sampleRange_ = {std::min(sampleRange_.low, range.low),
                        std::max(sampleRange_.high, range.high)};
        frame += count;
    }
    kernels::multiply(peak_, scale_, peak_);
    return peak_;
}

} // namespace chirpscope
