#include "core/dsp/stft.h"

#include "core/dsp/frame_tables.h"
#include "core/dsp/kernels.h"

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
    : signal_(signal), stft_(stft), peak_(stft.fftSize / 2 + 1) {
    const auto tables = FrameTables::of(stft, signal.sampleRate());
    window_.assign(tables->window.begin(), tables->window.end());
    scale_.assign(tables->scale.begin(), tables->scale.end());
}

std::span<const float> PeakSpectrum::samplesFrom(std::int64_t first, std::int64_t end) {
    if (first < loaded_.first || first >= loaded_.end()) {
        const IndexRange next{
            first, std::min(stft_.framesPerRead(1 << 15), std::max(end, expectedEnd_) - first)};
        // The overlap is kept rather than read again, because stepping back is slow in FLAC.
        const bool follows = loaded_.count > 0 && first == loaded_.end();
        const std::int64_t kept =
            follows ? std::max<std::int64_t>(0, stft_.windowSize - stft_.hop) : 0;
        if (kept > 0) {
            const auto overlap = samples_.begin() + loaded_.count * stft_.hop;
            std::copy(overlap, overlap + kept, samples_.begin());
        }
        loaded_ = {};
        const std::int64_t lastStart = (next.count - 1) * stft_.hop;
        samples_.resize(lastStart + stft_.fftSize); // a pair reads the padding too
        signal_.read(first * stft_.hop + kept,
                     std::span(samples_).first(lastStart + stft_.windowSize).subspan(kept));
        loaded_ = next;
    }
    return std::span(samples_).subspan((first - loaded_.first) * stft_.hop);
}

void PeakSpectrum::raiseInPairs(std::span<const float> samples, std::int64_t count) {
    if (!pairs_) {
        pairs_.emplace(window_, stft_.fftSize);
    }
    for (std::int64_t i = 0; i < count; i += 2) {
        pairs_->raise(samples.subspan(i * stft_.hop),
                      samples.subspan(std::min(i + 1, count - 1) * stft_.hop), peak_);
    }
}

void PeakSpectrum::raiseSingly(std::span<const float> samples, std::int64_t count) {
    if (!fft_) {
        fft_.emplace(stft_.fftSize);
    }
    for (std::int64_t i = 0; i < count; ++i) {
        kernels::multiply(window_, samples.subspan(i * stft_.hop), fft_->input());
        kernels::raiseToPower(fft_->run(), peak_);
    }
}

std::span<const float> PeakSpectrum::over(IndexRange frames, const Task& task,
                                          Interval* sampleRange) {
    std::ranges::fill(peak_, 0.0F);
    const bool inPairs = frames.count > 1 && PairPower::suits(stft_.fftSize);
    for (std::int64_t frame = frames.first; frame < frames.end();) {
        task.checkpoint();
        const auto samples = samplesFrom(frame, frames.end());
        const std::int64_t count = std::min(frames.end(), loaded_.end()) - frame;
        inPairs ? raiseInPairs(samples, count) : raiseSingly(samples, count);
        if (sampleRange != nullptr) {
            const std::int64_t lead = (stft_.windowSize - stft_.hop) / 2;
            const Interval range = kernels::extremes(
                samples.first(lead + count * stft_.hop).subspan(frame == 0 ? 0 : lead));
            *sampleRange = frame == frames.first
                               ? range
                               : Interval{std::min(sampleRange->low, range.low),
                                          std::max(sampleRange->high, range.high)};
        }
        frame += count;
    }
    kernels::multiply(peak_, scale_, peak_);
    return peak_;
}

} // namespace chirpscope
