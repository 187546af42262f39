#include "core/analysis/peaks/approaches.h"

#include "core/dsp/fft.h"

namespace chirpscope {
namespace {

bool isNarrowBand(Approach approach) {
    return approach == Approach::NarrowSignal || approach == Approach::NarrowEnvelope;
}

} // namespace

std::vector<double> lagSequence(std::span<const std::complex<double>> spectrum, IndexRange peak,
                                std::int64_t fftSize, Approach approach) {
    const auto bins = spectrum.subspan(peak.first, peak.count);
    std::vector<double> magnitudes(bins.size());
    std::ranges::transform(bins, magnitudes.begin(),
                           [](auto bin) { return std::sqrt(std::norm(bin)); });
    if (approach == Approach::MagnitudeEnvelope) {
        SlopeDescriptor descriptor;
        const auto envelope = descriptor.envelope(magnitudes);
        return {envelope.begin(), envelope.end()};
    }
    const std::int64_t size = isNarrowBand(approach) ? fftSize : peak.count;
    std::int64_t place = approach == Approach::NarrowSignal ? peak.first : 0;
    if (approach == Approach::NarrowEnvelope) {
        place = size - (std::ranges::max_element(magnitudes) - magnitudes.begin());
    }
    ComplexFft<double> fft(size, FftDirection::Inverse);
    for (const std::complex<double> bin : bins) {
        fft.input()[place++ % size] = bin / static_cast<double>(size);
    }
    std::vector<double> sequence(size);
    std::ranges::transform(fft.run(), sequence.begin(), [&](std::complex<double> value) {
        return approach == Approach::BroadEnvelope ? std::abs(value) : value.real();
    });
    return sequence;
}

std::optional<double> lagSlope(std::span<const std::complex<double>> spectrum, IndexRange peak,
                               std::int64_t fftSize, Approach approach) {
    const auto fit = fitLag(lagSequence(spectrum, peak, fftSize, approach));
    return fit ? std::optional(fit->slope) : std::nullopt;
}

std::size_t affordablePeaks(std::int64_t fftSize, Approach approach) {
    constexpr std::int64_t most = 60'000;
    return isNarrowBand(approach) ? std::clamp<std::int64_t>((1 << 22) / fftSize, 200, most) : most;
}

} // namespace chirpscope
