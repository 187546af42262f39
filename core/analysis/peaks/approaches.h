#pragma once

#include "core/analysis/peaks/slope_descriptor.h"

namespace chirpscope {

/// The paper's five ways to turn a spectral peak into a sequence for the lag plot, by its numbers.
/// Only the last separates tones from noise well; the others are offered for comparison.
enum class Approach {
    /// The real part of the IDFT of the whole spectrum, with all other bins set to zero.
    NarrowSignal = 1,
    /// The same, with the peak moved to 0 Hz.
    NarrowEnvelope,
    /// The real part of the IDFT of the peak's bins alone.
    BroadSignal,
    /// The modulus of that IDFT.
    BroadEnvelope,
    /// The modulus of the IDFT of the peak's magnitudes: the slope descriptor.
    MagnitudeEnvelope,
};

/// `spectrum` holds the bins from 0 Hz to the Nyquist frequency of a transform of `fftSize`.
std::vector<double> lagSequence(std::span<const std::complex<double>> spectrum, IndexRange peak,
                                std::int64_t fftSize, Approach approach);

/// The slope of that sequence's lag plot, where it has one.
std::optional<double> lagSlope(std::span<const std::complex<double>> spectrum, IndexRange peak,
                               std::int64_t fftSize, Approach approach);

/// How many peaks can be described in a few hundredths of a second.
std::size_t affordablePeaks(std::int64_t fftSize, Approach approach);

} // namespace chirpscope
