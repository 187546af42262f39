#include "core/views/gabor/envelope.h"

#include "core/views/gabor/frame.h"

#include <cmath>
#include <numbers>

namespace chirpscope::gabor {

void EnvelopeProbe::moveTo(double time, Shape shape) {
    const std::size_t size = wholeFrameSize(shape.sigma);
    const auto count = static_cast<std::int64_t>(size);
    const double firstTime = -0.5 * static_cast<double>(size);
    ComplexFft<float>& fft = forward_.try_emplace(size, size).first->second;
    std::ranges::fill(fft.input(), 1);
    applyWindow(fft.input(), firstTime, {shape.sigma, 0}, 0, fft.input());
    weights_.resize(size);
    std::ranges::transform(fft.input(), weights_.begin(), [](Sample g) { return std::norm(g); });
    applyWindow(source_.view({std::llround(time) - count / 2, count}, scratch_), firstTime, shape,
                0, fft.input());
    const auto spectrum = fft.run();
    spectrum_.assign(spectrum.begin(), spectrum.end());
}

EnvelopeProbe::Envelope EnvelopeProbe::within(Interval frequencies) {
    const std::size_t size = spectrum_.size();
    ComplexFft<float>& fft = inverse_.try_emplace(size, size, FftDirection::Inverse).first->second;
    const float gain = 1 / static_cast<float>(size);
    for (std::size_t bin = 0; bin < size; ++bin) {
        fft.input()[bin] =
            frequencies.contains(binFrequency(bin, size)) ? gain * spectrum_[bin] : 0;
    }
    // Both moments of the squared amplitude are weighted by the fourth power of the window.
    const auto windowed = fft.run();
    double power = 0;
    double weight = 0;
    double first = 0;
    double second = 0;
    for (std::size_t i = 0; i < size; ++i) {
        const double value = std::norm(std::complex<double>(windowed[i]));
        power += value;
        weight += weights_[i] * weights_[i];
        first += weights_[i] * value;
        second += value * value;
    }
    return {power, first > 0 ? std::max(0.0, second * weight / (first * first) - 1) : 1};
}

double EnvelopeProbe::looks(double width, double sigma) {
    return width * sigma / std::numbers::inv_sqrtpi;
}

} // namespace chirpscope::gabor
