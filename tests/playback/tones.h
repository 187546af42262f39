#pragma once

#include <complex>
#include <numbers>
#include <span>

namespace chirpscope::test {

inline constexpr double speakerRate = 48000;

/// The amplitude of the cosine at `hertz` in sound for a loudspeaker, under one long window.
inline double amplitudeAt(std::span<const float> sound, double hertz) {
    const auto size = static_cast<double>(sound.size());
    std::complex<double> sum;
    double n = 0;
    for (const float sample : sound) {
        const double weight = std::pow(std::sin(std::numbers::pi * n / size), 4) * 8 / 3;
        sum += weight * sample * std::polar(1.0, -2 * std::numbers::pi * hertz * n++ / speakerRate);
    }
    return 2 * std::abs(sum) / size;
}

} // namespace chirpscope::test
