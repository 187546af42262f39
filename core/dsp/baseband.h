#pragma once

#include "core/base/task.h"
#include "core/dsp/signal.h"

#include <complex>

namespace chirpscope {

/// One band of a signal, moved down to 0 Hz and decimated, so that work on it costs in proportion
/// to the bandwidth rather than the sample rate. Thread-safe; the signal must outlive it.
///
/// Sample m lies at m / sampleRate() seconds, whatever stretch is read. Within the band,
/// A cos(2 pi f t + p) becomes A exp(i (2 pi (f - centreHz()) t + p)), to 1e-4: the analytic
/// signal, shifted. Just outside the band lies the filter's skirt; beyond it all is 90 dB down.
/// A band wider than 0.9 times the sample rate is not filtered at all.
/// The band may reach below 0 Hz or above the Nyquist frequency, where it holds the mirror image
/// that a spectrogram of the real signal would see.
class Baseband {
public:
    /// Keeps one sample in `decimation`, which must be from 1 to largestDecimation().
    Baseband(const Signal& signal, Interval band, std::int64_t decimation);

    /// The decimation that leaves a rate of at least 1.25 times the bandwidth; at least 1.
    static std::int64_t largestDecimation(double sampleRate, Interval band);

    double sampleRate() const { return signal_.sampleRate() / static_cast<double>(decimation_); }
    double centreHz() const { return centreHz_; }
    std::int64_t decimation() const { return decimation_; }

    /// Samples `first` to `first + count - 1`; they may lie outside the recording.
    std::vector<std::complex<float>> read(std::int64_t first, std::size_t count,
                                          const Task& task) const;

private:
    const Signal& signal_;
    double centreHz_;
    std::int64_t decimation_;
    std::vector<float> realTaps_;
    std::vector<float> imaginaryTaps_;
};

} // namespace chirpscope
