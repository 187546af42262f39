#include "core/views/superres/band_spectra.h"

#include "core/dsp/fft.h"
#include "core/views/superres/products.h"

#include <cmath>
#include <numbers>

namespace chirpscope::superres {
namespace {

/// A Hann window that can start between samples.
class SlidingHann {
public:
    SlidingHann(double length, std::size_t size)
        : length_(length), cosines_(size), sines_(size), values_(size) {
        for (std::size_t n = 0; n < size; ++n) {
            cosines_[n] = static_cast<float>(std::cos(angle(static_cast<double>(n))));
            sines_[n] = static_cast<float>(std::sin(angle(static_cast<double>(n))));
        }
    }

    /// The window at `offset`, `offset` + 1, ... samples after its start.
    std::span<const float> from(double offset) {
        const auto cosine = static_cast<float>(std::cos(angle(offset)));
        const auto sine = static_cast<float>(std::sin(angle(offset)));
        for (std::size_t n = 0; n < values_.size(); ++n) {
            values_[n] = 0.5F - 0.5F * (cosines_[n] * cosine - sines_[n] * sine);
        }
        if (offset + static_cast<double>(values_.size() - 1) > length_) {
            values_.back() = 0;
        }
        return values_;
    }

private:
    double angle(double samples) const { return 2 * std::numbers::pi * samples / length_; }

    double length_;
    std::vector<float> cosines_;
    std::vector<float> sines_;
    std::vector<float> values_;
};

/// The same for a Gaussian window, centred in `extent` samples.
void fillGaussian(double sigma, double extent, double offset, std::span<float> values) {
    const double curvature = 1 / (sigma * sigma);
    const double first = offset - extent / 2;
    // The ratio of neighbouring values changes by a constant factor.
    double value = std::exp(-curvature * first * first / 2);
    double ratio = std::exp(-curvature * (first + 0.5));
    const double factor = std::exp(-curvature);
    for (float& out : values) {
        out = static_cast<float>(value);
        value *= ratio;
        ratio *= factor;
    }
}

} // namespace

double BandSpectra::extentS() const {
    // The Gaussian is cut off 88 dB down.
    return shape == Shape::Hann ? windowS : 9 * gaussianSigma * windowS;
}

IndexRange BandSpectra::samplesUnder(const Grid& times, double rate) const {
    const double first = std::floor((times.start - extentS() / 2) * rate) - 1;
    const double end = std::ceil((times.at(times.count - 1) + extentS() / 2) * rate) + 2;
    return {static_cast<std::int64_t>(first), static_cast<std::int64_t>(end - first)};
}

Matrix BandSpectra::magnitudes(const Baseband& band, const Grid& times, const Task& task) const {
    const IndexRange range = samplesUnder(times, band.sampleRate());
    return magnitudes(band.read(range.first, range.count, task), range.first, band.sampleRate(),
                      times, task);
}

Matrix BandSpectra::magnitudes(std::span<const std::complex<float>> samples, std::int64_t first,
                               double rate, const Grid& times, const Task& task) const {
    const double length = windowS * rate;
    const double extent = extentS() * rate;
    const std::size_t taps = std::min(fftSize, static_cast<std::size_t>(std::ceil(extent)));
    SlidingHann hann(length, shape == Shape::Hann ? taps : 0);
    std::vector<float> gaussian(shape == Shape::Gaussian ? taps : 0);
    const auto windowFrom = [&](double offset) -> std::span<const float> {
        if (shape == Shape::Hann) {
            return hann.from(offset);
        }
        fillGaussian(gaussianSigma * length, extent, offset, gaussian);
        return gaussian;
    };
    const double squares = shape == Shape::Hann ? 0.375 : gaussianSigma / std::numbers::inv_sqrtpi;
    // The window's squares sum to that share of its length, and the analytic signal has twice the
    // power of the real one.
    const auto toDensity = static_cast<float>(1 / (2 * rate * squares * length));
    const auto size = static_cast<std::int64_t>(fftSize);
    ComplexFft<float> fft(fftSize);
    Matrix result(times.count, bins.count);
    for (std::size_t frame = 0; frame < times.count; ++frame) {
        task.checkpoint();
        const double start = times.at(frame) * rate - extent / 2;
        const auto sample = static_cast<std::int64_t>(std::ceil(start));
        const auto window = windowFrom(static_cast<double>(sample) - start);
        std::transform(window.begin(), window.end(), samples.begin() + (sample - first),
                       fft.input().begin(), std::multiplies());
        const auto spectrum = fft.run();
        // The bins wrap around the end of the transform.
        std::int64_t from = (bins.first % size + size) % size;
        for (std::span<float> rest = result[frame]; !rest.empty(); from = 0) {
            const auto run =
                spectrum.subspan(from, std::min<std::int64_t>(std::ssize(rest), size - from));
            std::ranges::transform(run, rest.begin(), [toDensity](const std::complex<float>& x) {
                return toDensity * (x.real() * x.real() + x.imag() * x.imag());
            });
            rest = rest.subspan(run.size());
        }
        takeRoots(result[frame]);
    }
    return result;
}

} // namespace chirpscope::superres
