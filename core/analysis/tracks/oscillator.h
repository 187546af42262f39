#pragma once

#include <span>

namespace chirpscope::tracking {

/// The cosine and sine of 2 pi (cycles + frequency n + rate n^2 / 2) for n = 0, 1, ..., within
/// 1e-4. Frequency and rate are in cycles and samples.
void oscillate(double cycles, double frequency, double rate, std::span<float> cosines,
               std::span<float> sines);

} // namespace chirpscope::tracking
