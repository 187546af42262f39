#pragma once

#include "core/base/task.h"
#include "core/dsp/fft.h"
#include "core/dsp/grid.h"
#include "core/dsp/signal.h"
#include "core/dsp/window.h"

#include <compare>

namespace chirpscope {

/// How a signal is cut into frames. Frame k holds samples [k hop, k hop + windowSize) from the
/// start of the recording, with zeros past its end, padded to fftSize.
struct Stft {
    std::int64_t fftSize = 512;
    std::int64_t windowSize = 512;
    std::int64_t hop = 256;
    Window window = Window::Hann;

    /// Every frame that holds a sample. Frame k lies at (k hop + (windowSize - 1) / 2) / rate.
    Grid times(const Signal& signal) const;
    Grid frequencies(double sampleRate) const;
    /// For each bin, what turns |X|^2 into one-sided power density, in full scale^2 per Hz.
    std::vector<double> densityScale(double sampleRate) const;
    /// As many frames as `samples` hold: at least one, and few enough for a cancel to be prompt.
    std::int64_t framesPerRead(std::int64_t samples) const;

    auto operator<=>(const Stft&) const = default;
};

/// Power density pooled by maximum over runs of frames, in single precision: the path that
/// pictures take. One thread uses an object at a time.
class PeakSpectrum {
public:
    PeakSpectrum(const Signal& signal, const Stft& stft);

    /// Promises that calls will ask for frames in order up to `end`, so that it can read ahead.
    void expectUpTo(std::int64_t end) { expectedEnd_ = end; }
    /// The largest density of each bin over `frames`. Valid until the next call.
    std::span<const float> over(IndexRange frames, const Task& task);
    /// The lowest and highest sample under the last call's frames. Each frame answers for the
    /// `hop` samples around its centre, and frame 0 also for those before.
    Interval sampleRange() const { return sampleRange_; }

private:
    /// The samples from frame `first` on, covering at least that frame.
    std::span<const float> samplesFrom(std::int64_t first, std::int64_t end);

    const Signal& signal_;
    Stft stft_;
    RealFft<float> fft_;
    /// Two frames at once, for long runs.
    std::optional<ComplexFft<float>> pairFft_;
    std::vector<float> window_;
    std::vector<float> scale_;
    std::vector<float> peak_;
    std::vector<float> samples_;
    IndexRange loaded_;
    std::int64_t expectedEnd_ = 0;
    Interval sampleRange_;
};

} // namespace chirpscope
