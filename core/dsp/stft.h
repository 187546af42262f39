#pragma once

#include "core/base/task.h"
#include "core/dsp/fft.h"
#include "core/dsp/grid.h"
#include "core/dsp/pair_power.h"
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
    ///
    /// `sampleRange` takes the lowest and highest sample under them. Each frame answers for the
    /// `hop` samples around its centre, and frame 0 also for those before.
    std::span<const float> over(IndexRange frames, const Task& task,
                                Interval* sampleRange = nullptr);

private:
    /// The samples from frame `first` on, covering at least that frame.
    std::span<const float> samplesFrom(std::int64_t first, std::int64_t end);
    void raiseInPairs(std::span<const float> samples, std::int64_t count);
    void raiseSingly(std::span<const float> samples, std::int64_t count);

    const Signal& signal_;
    Stft stft_;
    std::optional<PairPower> pairs_;
    std::optional<RealFft<float>> fft_;
    std::vector<float> window_;
    std::vector<float> scale_;
    AlignedVector<float> peak_;
    AlignedVector<float> samples_;
    IndexRange loaded_;
    std::int64_t expectedEnd_ = 0;
};

} // namespace chirpscope
