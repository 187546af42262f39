#include "tests/support/signals.h"

#include <cmath>
#include <numbers>
#include <random>

namespace chirpscope::test {

Samples sampled(double seconds, double rate, const std::function<double(double)>& wave) {
    Samples samples(std::llround(seconds * rate));
    for (std::size_t i = 0; i < samples.size(); ++i) {
        samples[i] = wave(static_cast<double>(i) / rate);
    }
    return samples;
}

Samples tone(double seconds, double rate, double hertz, double amplitude) {
    return sweep(seconds, rate, hertz, 0, amplitude);
}

Samples sweep(double seconds, double rate, double hertz, double hertzPerSecond, double amplitude) {
    return sampled(seconds, rate, [=](double t) {
        return amplitude * std::cos(2 * std::numbers::pi * t * (hertz + hertzPerSecond * t / 2));
    });
}

Samples whiteNoise(double seconds, double rate, double deviation, unsigned seed) {
    std::mt19937 generator(seed);
    std::normal_distribution<double> normal; // it may not be given a deviation of 0
    return sampled(seconds, rate, [&](double) { return deviation * normal(generator); });
}

Samples mixed(Samples a, const Samples& b, std::size_t offset) {
    for (std::size_t i = 0; i < b.size() && offset + i < a.size(); ++i) {
        a[offset + i] += b[i];
    }
    return a;
}

Samples samplesOf(const Signal& signal) {
    Samples samples(signal.length());
    signal.read(0, std::span(samples));
    return samples;
}

double distortionDb(const Samples& truth, const Samples& estimate) {
    double energy = 0;
    double error = 0;
    for (std::size_t n = 0; n < truth.size(); ++n) {
        energy += truth[n] * truth[n];
        error += std::pow(truth[n] - estimate.at(n), 2);
    }
    return 10 * std::log10(energy / error);
}

} // namespace chirpscope::test
