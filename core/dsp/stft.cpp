#include "core/dsp/stft.h"

#include "core/base/byte_cache.h"

#include <numeric>

namespace chirpscope {

Stft Stft::fromTheStart() const {
    Stft early = *this;
    early.earlyFrames = (windowSize - 1 + hop) / (2 * hop);
    return early;
}

Grid Stft::times(const Signal& signal) const {
    const double rate = signal.sampleRate();
    return {static_cast<double>(windowSize - 1 - 2 * earlyFrames * hop) / 2 / rate,
            static_cast<double>(hop) / rate,
            static_cast<std::size_t>(earlyFrames + (signal.length() + hop - 1) / hop)};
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

template <typename Real>
FrameSpectra<Real>::FrameSpectra(const Signal& signal, const Stft& stft)
    : hop_(stft.hop), earlyFrames_(stft.earlyFrames), tables_(tablesFor(stft, signal.sampleRate())),
      reader_(signal, stft.windowSize), fft_(tables_->window, stft.fftSize) {}

template <typename Real>
auto FrameSpectra<Real>::tablesFor(Stft stft, double sampleRate) -> std::shared_ptr<const Tables> {
    // The cache is never destroyed, because workers may outlast the statics.
    static auto* const cache = new ByteCache<std::pair<Stft, double>, Tables>(4 << 20);
    stft.hop = stft.earlyFrames = 0;
    if (auto found = cache->find({stft, sampleRate})) {
        return found;
    }
    const std::vector<double> window = makeWindow(stft.window, stft.windowSize);
    const std::vector<double> scale = stft.densityScale(sampleRate);
    auto made = std::make_shared<Tables>();
    made->window.assign(window.begin(), window.end());
    made->scale.assign(scale.begin(), scale.end());
    cache->insert({stft, sampleRate}, made, sizeof(Real) * (window.size() + scale.size()));
    return made;
}

template <typename Real>
std::span<const Real> FrameSpectra<Real>::mirroredAt(std::int64_t start) {
    const std::span<const Real> first = reader_.at(0);
    mirrored_.resize(first.size());
    for (std::int64_t i = 0; i < std::ssize(first); ++i) {
        mirrored_[i] = first[std::min<std::int64_t>(std::abs(start + i), std::ssize(first) - 1)];
    }
    return mirrored_;
}

template class FrameSpectra<float>;
template class FrameSpectra<double>;

PeakSpectrum::PeakSpectrum(const Signal& signal, const Stft& stft)
    : stft_(stft), spectra_(signal, stft), peak_(stft.fftSize / 2 + 1) {}

std::span<const float> PeakSpectrum::over(IndexRange frames, const Task& task,
                                          Interval* sampleRange) {
    std::ranges::fill(peak_, 0.0F);
    spectra_.expectUpTo(std::max(frames.end(), expectedEnd_));
    for (std::int64_t frame = frames.first; frame < frames.end(); ++frame) {
        task.checkpoint();
        kernels::raiseToPower(spectra_.of(frame), peak_);
        if (sampleRange != nullptr) {
            const std::int64_t lead = (stft_.windowSize - stft_.hop) / 2;
            const Interval range = kernels::extremes(
                spectra_.samplesOf(frame).first(lead + stft_.hop).subspan(frame == 0 ? 0 : lead));
            *sampleRange = frame == frames.first
                               ? range
                               : Interval{std::min(sampleRange->low, range.low),
                                          std::max(sampleRange->high, range.high)};
        }
    }
    kernels::multiply(peak_, spectra_.densityScale(), peak_);
    return peak_;
}

} // namespace chirpscope
