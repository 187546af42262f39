#include "core/analysis/calls/halving.h"

#include <array>
#include <cmath>
#include <numbers>

namespace chirpscope::calling {

namespace {

constexpr int mostHalvings = 6;
/// The half-band filter has this many taps on each side that are not zero.
constexpr std::int64_t halfBandTaps = 16;

/// A sinc under a Blackman window, at the odd distances from its middle.
std::array<float, halfBandTaps> halfBandFilter() {
    std::array<float, halfBandTaps> taps{};
    for (std::size_t i = 0; i < taps.size(); ++i) {
        const double x = std::numbers::pi * static_cast<double>(2 * i + 1);
        const double place = x / (2 * halfBandTaps);
        taps[i] = static_cast<float>(std::sin(x / 2) / x *
                                     (0.42 + 0.5 * std::cos(place) + 0.08 * std::cos(2 * place)));
    }
    return taps;
}

/// Returns every second sample from `first` on, without the upper half of the band.
std::vector<float> halfOf(std::span<const float> samples, std::int64_t first) {
    const std::int64_t count = (std::ssize(samples) - first + 1) / 2;
    // The samples between those that are kept, with zeros on each side.
    std::vector<float> between(count + 2 * halfBandTaps + 1);
    for (std::int64_t n = 1 - first; n < std::ssize(samples); n += 2) {
        between[halfBandTaps + (n - first + 1) / 2] = samples[n];
    }
    const std::array<float, halfBandTaps> taps = halfBandFilter();
    std::vector<float> half(count);
    for (std::int64_t n = 0; n < count; ++n) {
        float sum = samples[first + 2 * n] / 2;
        for (std::int64_t i = 0; i < halfBandTaps; ++i) {
            sum += taps[i] * (between[halfBandTaps + n - i] + between[halfBandTaps + n + 1 + i]);
        }
        half[n] = sum;
    }
    return half;
}

} // namespace

std::vector<HalvedSound> halvedSounds(std::span<const float> samples, std::int64_t anchor) {
    std::vector<HalvedSound> sounds;
    sounds.reserve(mostHalvings);
    for (int stride = 2; std::ssize(sounds) < mostHalvings && samples.size() > 1; stride *= 2) {
        const std::int64_t phase = anchor / (stride / 2) % 2;
        sounds.push_back({stride, anchor % stride, halfOf(samples, phase)});
        samples = sounds.back().samples;
    }
    return sounds;
}

} // namespace chirpscope::calling
