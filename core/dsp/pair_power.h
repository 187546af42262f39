#pragma once

#include "core/dsp/aligned_vector.h"

#include <span>

namespace chirpscope {

/// The larger power of two frames at each frequency: the inner loop of a long spectrogram.
///
/// The frames are the real and the imaginary part of one transform. It is not FFTW's, because
/// keeping the two parts apart and windowing them on the way in saves a third of the time.
/// One thread uses an object at a time.
class PairPower {
public:
    /// Powers of two that fill the vectors, and whose tables are small.
    static bool suits(std::size_t fftSize);

    /// The window is padded with zeros to `fftSize`, which must suit.
    PairPower(std::span<const float> window, std::size_t fftSize);

    /// peak = max(peak, |X|^2, |Y|^2) for the transforms of the windowed x and y. Both must have
    /// `fftSize` finite samples, however short the window, and `peak` half as many bins and one.
    void raise(std::span<const float> x, std::span<const float> y, std::span<float> peak) {
        plan_->raise(*plan_, window_, x.data(), y.data(), work_.data(), peak.data());
    }

    /// The loop for one instruction set, and its tables for one size. pair_power.cpp has the steps.
    struct Plan {
        std::size_t lanes = 0;
        void (*raise)(const Plan&, std::span<const float> window, const float* x, const float* y,
                      float* work, float* peak) = nullptr;
        /// For each pass but the last.
        std::vector<std::vector<float>> passTurns{};
        /// Where the passes leave each frequency of the columns, in floats.
        std::vector<std::size_t> places{};
        /// Rows of cosines and sines for each transposed square.
        AlignedVector<float> squareTurns{};
    };
    /// Floats between the parts of the work space, so that they fall in different sets of the
    /// cache.
    static constexpr std::size_t gap = 48;

private:
    const Plan* plan_;
    AlignedVector<float> window_;
    AlignedVector<float> work_;
};

} // namespace chirpscope
