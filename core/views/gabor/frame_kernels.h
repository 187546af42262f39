#pragma once

#include "core/views/gabor/shape.h"

#include <complex>
#include <span>

/// The inner loops of a frame, compiled for several instruction sets and chosen at run time.
namespace chirpscope::gabor {

using Sample = std::complex<float>;

/// The first span given to a kernel must hold a multiple of this many values.
inline constexpr std::size_t kernelBlock = 16;

/// out = samples * conj(g(t)) * exp(-2 pi i frequency t), for t = firstTime, firstTime + 1, ...
/// and g of unit norm.
void applyWindow(std::span<const Sample> samples, double firstTime, Shape shape, double frequency,
                 std::span<Sample> out);

/// out[k] = the sum of samples[i] * window[i] over all i that equal k modulo the size of `out`,
/// which is also a multiple of kernelBlock.
void foldWindowed(std::span<const Sample> samples, std::span<const Sample> window,
                  std::span<Sample> out);

/// power += |spectrum|^2 and level += ln(|spectrum|^2 + floor)
void addPowerAndLevel(std::span<const Sample> spectrum, std::span<const float> floor,
                      std::span<float> power, std::span<float> level);

/// sum += weight * values
void addScaled(std::span<const float> values, float weight, std::span<float> sum);

/// excess = max(|spectrum|^2 - threshold, 0). Returns the sum of excess^(norm / 2).
float excessNorm(std::span<const Sample> spectrum, std::span<const float> threshold, double norm,
                 std::span<float> excess);

} // namespace chirpscope::gabor
