#include "core/analysis/peaks/slope_descriptor.h"

#include "core/dsp/fft.h"

#include <numbers>
#include <numeric>

namespace chirpscope {
namespace {

/// Nearly every peak is narrower than this, and is summed directly faster than FFTW is called.
constexpr std::size_t widestSummed = 96;

std::span<const std::complex<double>> rootsOfUnity(std::size_t size) {
    static const auto tables = [] {
        std::vector<std::vector<std::complex<double>>> all(widestSummed + 1);
        for (std::size_t order = 1; order < all.size(); ++order) {
            for (std::size_t k = 0; k < order; ++k) {
                all[order].push_back(std::polar(1.0, 2 * std::numbers::pi * static_cast<double>(k) /
                                                         static_cast<double>(order)));
            }
        }
        return all;
    }();
    return tables[size];
}

} // namespace

std::vector<IndexRange> splitIntoPeaks(std::span<const double> magnitudes) {
    std::vector<IndexRange> peaks;
    for (std::int64_t bin = 1; bin + 1 < std::ssize(magnitudes); ++bin) {
        if (magnitudes[bin] >= magnitudes[bin - 1] && magnitudes[bin] > magnitudes[bin + 1]) {
            peaks.push_back(peakAround(magnitudes, bin));
            bin = peaks.back().end() - 1;
        }
    }
    return peaks;
}

double rmsBandwidth(std::span<const double> magnitudes) {
    const auto moment = [&](auto weight) {
        double sum = 0;
        for (std::size_t bin = 0; bin < magnitudes.size(); ++bin) {
            sum += weight(static_cast<double>(bin)) * magnitudes[bin] * magnitudes[bin];
        }
        return sum;
    };
    const double power = moment([](double) { return 1.0; });
    if (power <= 0) {
        return 0;
    }
    const double centre = moment([](double bin) { return bin; }) / power;
    return std::sqrt(moment([&](double bin) { return (bin - centre) * (bin - centre); }) / power);
}

std::optional<LagFit> fitLag(std::span<const double> sequence) {
    if (sequence.size() < 4) {
        return std::nullopt;
    }
    const auto pairs = static_cast<double>(sequence.size() - 1);
    const double sum = std::accumulate(sequence.begin(), sequence.end(), 0.0);
    const double meanBefore = (sum - sequence.back()) / pairs;
    const double meanAfter = (sum - sequence.front()) / pairs;
    double variance = 0;
    double covariance = 0;
    for (std::size_t n = 1; n < sequence.size(); ++n) {
        const double before = sequence[n - 1] - meanBefore;
        variance += before * before;
        covariance += before * (sequence[n] - meanAfter);
    }
    // What rounding leaves of a constant sequence has no slope worth reporting.
    if (variance <= 1e-24 * pairs * meanBefore * meanBefore) {
        return std::nullopt;
    }
    const double slope = covariance / variance;
    return LagFit{slope, meanAfter - slope * meanBefore};
}

std::span<const double> SlopeDescriptor::envelope(std::span<const double> magnitudes) {
    const std::size_t size = magnitudes.size();
    envelope_.resize(size);
    if (size == 0) {
        return envelope_;
    }
    // The input is real, so the envelope is even, and the transform's direction does not matter.
    const auto put = [&](std::size_t n, std::complex<double> sum) {
        envelope_[n] = std::sqrt(sum.real() * sum.real() + sum.imag() * sum.imag()) /
                       static_cast<double>(size);
        envelope_[n == 0 ? 0 : size - n] = envelope_[n];
    };
    if (size > widestSummed) {
        RealFft<double> fft(size);
        std::ranges::copy(magnitudes, fft.input().begin());
        const auto sums = fft.run();
        for (std::size_t n = 0; n < sums.size(); ++n) {
            put(n, sums[n]);
        }
        return envelope_;
    }
    const auto roots = rootsOfUnity(size);
    for (std::size_t n = 0; n <= size / 2; ++n) {
        std::complex<double> sum;
        std::size_t turn = 0;
        for (const double magnitude : magnitudes) {
            sum += magnitude * roots[turn];
            turn += n;
            turn -= turn >= size ? size : 0;
        }
        put(n, sum);
    }
    return envelope_;
}

std::optional<double> SlopeDescriptor::operator()(std::span<const double> magnitudes) {
    const auto fit = fitLag(envelope(magnitudes));
    return fit ? std::optional(fit->slope) : std::nullopt;
}

} // namespace chirpscope
