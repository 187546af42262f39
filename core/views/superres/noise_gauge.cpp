#include "core/views/superres/noise_gauge.h"

#include "core/dsp/kernels.h"

#include <cmath>
#include <numbers>

namespace chirpscope::superres {
namespace {

// The lags, in lengths of the window and their reciprocals.
constexpr double lagInWindows = 1.0 / 6;
constexpr double lagInResolutions = 0.5;

/// At those lags, the geometric mean of bend times magnitude in white noise of power 1, as
/// measured.
constexpr double whiteNoiseReading = 0.3;

/// 120 dB under the mean, so that digital silence does not outweigh all around it.
constexpr float leastPower = 1e-12F;

std::int64_t lagOf(double distance, const Grid& grid) {
    return std::max<std::int64_t>(1, std::llround(distance / grid.step));
}

/// Turns a product of second differences of 10 log10(magnitude) into one of second derivatives of
/// its natural logarithm, in units of the window's own spreads.
double perSpread(double lagS, double lagHz) {
    return std::pow(std::numbers::ln10 / 10 / (2 * std::numbers::pi * lagS * lagHz), 2);
}

} // namespace

NoiseGauge::NoiseGauge(const Plane& from, double windowS, const Plane& to, Spread spread)
    : time_(from.time), windowS_(windowS), frameLag_(lagOf(lagInWindows * windowS, from.time)),
      binLag_(lagOf(lagInResolutions / windowS, from.freq)),
      gain_(static_cast<float>(perSpread(static_cast<double>(frameLag_) * from.time.step,
                                         static_cast<double>(binLag_) * from.freq.step) /
                               whiteNoiseReading)),
      mean_(from, to, spread) {}

Matrix NoiseGauge::decibels(const Matrix& magnitudes, Interval recorded) const {
    const auto frames = static_cast<std::int64_t>(magnitudes.rows());
    const auto bins = static_cast<std::int64_t>(magnitudes.columns());
    Matrix levels(frames, bins);
    for (std::int64_t frame = 0; frame < frames; ++frame) {
        kernels::toDecibels(magnitudes[frame], levels[frame]);
    }
    // The silence beyond the recording would hide the noise near its ends.
    const IndexRange usable = time_.insideOrNearest(
        Interval::around(recorded.centre(), std::max(0.0, recorded.size() - windowS_)));
    Matrix readings(frames, bins);
    for (std::int64_t frame = 0; frame < frames; ++frame) {
        const std::int64_t centre = std::clamp(std::clamp(frame, usable.first, usable.end() - 1),
                                               frameLag_, frames - 1 - frameLag_);
        const float* before = levels[centre - frameLag_].data();
        const float* now = levels[centre].data();
        const float* after = levels[centre + frameLag_].data();
        const float* magnitude = magnitudes[centre].data();
        const std::span<float> out = readings[frame];
        const float gain = gain_;
        for (std::int64_t bin = binLag_; bin < bins - binLag_; ++bin) {
            const std::int64_t below = bin - binLag_;
            const std::int64_t above = bin + binLag_;
            const float overTime = before[bin] - 2 * now[bin] + after[bin];
            const float overFrequency = now[below] - 2 * now[bin] + now[above];
            const float twist = (after[above] - after[below] - before[above] + before[below]) / 4;
            // The determinant of the Hessian, which is 0 on a ridge of any slope.
            const float bend = gain * (overTime * overFrequency - twist * twist) * magnitude[bin];
            out[bin] = bend * bend + leastPower;
        }
        std::ranges::fill(out.first(binLag_), out[binLag_]);
        std::ranges::fill(out.last(binLag_), out[bins - 1 - binLag_]);
        kernels::toDecibels(out, out);
    }
    // A mean of decibels is little moved by a corner or a crossing.
    return mean_(readings);
}

} // namespace chirpscope::superres
