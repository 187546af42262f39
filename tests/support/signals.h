#pragma once

#include "core/dsp/signal.h"

#include <functional>
#include <vector>

namespace chirpscope::test {

using Samples = std::vector<double>;

/// `wave(t)` at t = 0, 1 / rate, ...
Samples sampled(double seconds, double rate, const std::function<double(double)>& wave);
Samples tone(double seconds, double rate, double hertz, double amplitude = 1);
/// A cosine whose frequency starts at `hertz` and changes by `hertzPerSecond`.
Samples sweep(double seconds, double rate, double hertz, double hertzPerSecond,
              double amplitude = 1);
/// Gaussian, and the same for the same seed.
Samples whiteNoise(double seconds, double rate, double deviation, unsigned seed = 1);
/// `a` with `b` added from sample `offset` on, as far as `a` goes.
Samples mixed(Samples a, const Samples& b, std::size_t offset = 0);
/// The whole of a signal.
Samples samplesOf(const Signal& signal);
/// The signal-to-distortion ratio of an estimate.
double distortionDb(const Samples& truth, const Samples& estimate);

} // namespace chirpscope::test
