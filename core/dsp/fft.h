#pragma once

#include "core/dsp/aligned_vector.h"

#include <complex>
#include <memory>
#include <span>

namespace chirpscope {

enum class FftDirection { Forward, Inverse };

/// An unnormalised discrete Fourier transform of any size, with buffers of its own. One thread
/// uses an object at a time. Objects are cheap to make, because plans are shared by the process,
/// and plans are estimated rather than measured so that results repeat from run to run.
template <typename Input, typename Real>
class Fft {
public:
    /// A transform of real input is always forward, and gives size / 2 + 1 bins.
    explicit Fft(std::size_t size, FftDirection direction = FftDirection::Forward);

    /// Starts as zeros and is left unchanged by run(), so zero padding is written only once.
    std::span<Input> input() { return input_; }
    /// The result stays valid until the next run.
    std::span<const std::complex<Real>> run();

private:
    AlignedVector<Input> input_;
    AlignedVector<std::complex<Real>> output_;
    void* plan_;
};

template <typename Real>
using RealFft = Fft<Real, Real>;
template <typename Real>
using ComplexFft = Fft<std::complex<Real>, Real>;

/// The smallest size of at least `minimum` with no prime factor but 2, 3 and 5.
std::size_t fastFftSize(std::size_t minimum);

} // namespace chirpscope
