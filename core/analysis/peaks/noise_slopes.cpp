#include "core/analysis/peaks/noise_slopes.h"

#include "core/base/byte_cache.h"

#include <limits>
#include <random>

namespace chirpscope {
namespace {

NoiseSlopes simulateNoise(const Stft& stft, Approach approach) {
    constexpr std::int64_t mostPoints = 1 << 22;
    const std::vector<double> window = makeWindow(stft.window, stft.windowSize);
    const std::size_t wanted = affordablePeaks(stft.fftSize, approach);
    // The standard fixes this generator's output but not its distributions', so the deviates are
    // made here. A sum of four uniform ones is as good as Gaussian once it is transformed.
    std::mt19937_64 generator(1); // NOLINT(cert-msc32-c,cert-msc51-cpp)
    const auto deviate = [&] {
        const std::uint64_t bits = generator();
        const std::uint64_t sum =
            (bits & 0xFFFF) + (bits >> 16 & 0xFFFF) + (bits >> 32 & 0xFFFF) + (bits >> 48);
        return static_cast<double>(sum) / 0xFFFF - 2;
    };
    RealFft<double> fft(stft.fftSize);
    std::vector<double> magnitudes(stft.fftSize / 2 + 1);
    NoiseSlopes noise;
    for (std::int64_t points = 0; points < mostPoints && noise.peaks < wanted;
         points += stft.fftSize) {
        for (std::size_t n = 0; n < window.size(); ++n) {
            fft.input()[n] = window[n] * deviate();
        }
        const auto spectrum = fft.run();
        std::ranges::transform(spectrum, magnitudes.begin(),
                               [](auto bin) { return std::sqrt(std::norm(bin)); });
        const std::vector<IndexRange> peaks = splitIntoPeaks(magnitudes);
        for (std::size_t i = 0; i < peaks.size(); i += 1 + peaks.size() / wanted) {
            ++noise.peaks;
            if (const auto slope = lagSlope(spectrum, peaks[i], stft.fftSize, approach)) {
                noise.slopes.push_back(*slope);
            }
        }
    }
    std::ranges::sort(noise.slopes);
    return noise;
}

} // namespace

double NoiseSlopes::threshold(double falseAlarmRate) const {
    if (slopes.empty()) {
        return std::numeric_limits<double>::infinity();
    }
    const auto allowed = static_cast<std::size_t>(falseAlarmRate * static_cast<double>(peaks));
    return slopes[slopes.size() - 1 - std::min(allowed, slopes.size() - 1)];
}

double NoiseSlopes::shareAbove(double slope) const {
    const auto above = slopes.end() - std::ranges::upper_bound(slopes, slope);
    return static_cast<double>(above) / static_cast<double>(std::max<std::size_t>(peaks, 1));
}

std::shared_ptr<const NoiseSlopes> noiseSlopes(const Stft& stft, Approach approach) {
    static ByteCache<std::pair<Stft, Approach>, NoiseSlopes> known(std::size_t{8} << 20);
    std::pair key{stft, approach};
    key.first.hop = 1;
    auto noise = known.find(key);
    if (!noise) {
        noise = std::make_shared<const NoiseSlopes>(simulateNoise(stft, approach));
        known.insert(key, noise, noise->slopes.size() * sizeof(double));
    }
    return noise;
}

} // namespace chirpscope
