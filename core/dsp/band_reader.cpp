#include "core/dsp/band_reader.h"

#include "core/dsp/window.h"

#include <bit>
#include <cmath>
#include <numbers>

namespace chirpscope {
namespace {

constexpr std::size_t shortestBlock = 1 << 13;
constexpr double longestReach = 1 << 17;
/// A Blackman filter falls from flat to 74 dB down within this many cycles over its reach.
constexpr double skirtCycles = 2.8;

std::complex<double> turned(double cycles) {
    return std::polar(1.0, 2 * std::numbers::pi * (cycles - std::floor(cycles)));
}

} // namespace

BandReader::BandReader(const Signal& signal, Interval band, double shiftHz)
    : signal_(signal), shift_(shiftHz / signal.sampleRate()), samples_(shortestBlock) {
    if (shiftHz == 0 && band.contains(signal.bounds().freq)) {
        return;
    }
    const Interval all{0, 0.5};
    band = Interval{band.low / signal.sampleRate(), band.high / signal.sampleRate()}.clippedTo(all);
    const double reach =
        std::ceil(skirtCycles / std::max(band.size() / 10, skirtCycles / longestReach));
    band = band.widened(skirtCycles / reach / 2).clippedTo(all);
    reach_ = static_cast<std::size_t>(reach);
    const std::size_t size = std::max(shortestBlock, std::bit_ceil(4 * reach_));
    samples_.resize(size);
    forward_.emplace(size);
    inverse_.emplace(size, FftDirection::Inverse);

    // Only positive frequencies pass, at twice their size. The real part is then the band itself,
    // and a shift leaves no sum tone to be filtered away.
    const std::vector<double> window = makeWindow(Window::Blackman, 2 * reach_);
    for (std::size_t i = 0; i < window.size(); ++i) {
        const double n = static_cast<double>(i) - reach;
        const std::complex<double> ideal = n == 0
                                               ? 2 * band.size()
                                               : (turned(band.high * n) - turned(band.low * n)) /
                                                     std::complex<double>(0, std::numbers::pi * n);
        forward_->input()[i] = std::complex<float>(ideal * window[i] / static_cast<double>(size));
    }
    const auto response = forward_->run();
    response_.assign(response.begin(), response.end());
}

std::span<const float> BandReader::read(std::int64_t first) {
    signal_.read(first - static_cast<std::int64_t>(reach_), samples_);
    if (reach_ == 0) {
        return samples_;
    }
    std::ranges::copy(samples_, forward_->input().begin());
    std::ranges::transform(forward_->run(), response_, inverse_->input().begin(),
                           std::multiplies<>());
    const auto filtered = inverse_->run().subspan(2 * reach_);
    const std::complex<double> step = turned(-shift_);
    std::complex<double> tuner = turned(-shift_ * static_cast<double>(first));
    for (std::size_t i = 0; i < filtered.size(); ++i, tuner *= step) {
        samples_[i] = static_cast<float>((std::complex<double>(filtered[i]) * tuner).real());
    }
    return std::span(samples_).first(filtered.size());
}

} // namespace chirpscope
