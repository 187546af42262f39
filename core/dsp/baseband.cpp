#include "core/dsp/baseband.h"

#include "core/dsp/kernels.h"

#include <cmath>
#include <numbers>
#include <numeric>

namespace chirpscope {
namespace {

using std::numbers::pi;

constexpr double leastOversampling = 1.25;
constexpr double stopBandDb = 96;

double besselI0(double x) {
    double sum = 1;
    double term = 1;
    for (double k = 1; term > 1e-12 * sum; ++k) {
        term *= x * x / (4 * k * k);
        sum += term;
    }
    return sum;
}

/// A Kaiser-windowed low-pass of odd length and unit gain. Frequencies are in cycles per sample.
std::vector<double> lowPass(double passEdge, double skirt) {
    const double cutoff = passEdge + skirt / 2;
    if (skirt <= 0 || passEdge > 0.45) {
        return {1.0};
    }
    const double half = std::ceil((stopBandDb - 7.95) / (2.285 * 2 * pi * skirt) / 2);
    const double beta = 0.1102 * (stopBandDb - 8.7);
    std::vector<double> taps(2 * static_cast<std::size_t>(half) + 1);
    for (std::size_t i = 0; i < taps.size(); ++i) {
        const double n = static_cast<double>(i) - half;
        const double ideal = n == 0 ? 2 * cutoff : std::sin(2 * pi * cutoff * n) / (pi * n);
        taps[i] = ideal * besselI0(beta * std::sqrt(1 - n * n / (half * half)));
    }
    const double gain = std::accumulate(taps.begin(), taps.end(), 0.0);
    for (double& tap : taps) {
        tap /= gain;
    }
    return taps;
}

} // namespace

Baseband::Baseband(const Signal& signal, Interval band, std::int64_t decimation)
    : signal_(signal), centreHz_(band.centre()), decimation_(decimation) {
    const double rate = signal.sampleRate();
    // The skirt ends at the new Nyquist frequency, so nothing folds back, not even into the skirt.
    const double skirtHz = std::min((sampleRate() - band.size()) / 2, band.size() / 4);
    const std::vector<double> taps = lowPass(band.size() / 2 / rate, skirtHz / rate);
    const double half = static_cast<double>(taps.size() - 1) / 2;
    for (std::size_t i = 0; i < taps.size(); ++i) {
        const double phase = -2 * pi * centreHz_ / rate * (static_cast<double>(i) - half);
        realTaps_.push_back(static_cast<float>(2 * taps[i] * std::cos(phase)));
        imaginaryTaps_.push_back(static_cast<float>(2 * taps[i] * std::sin(phase)));
    }
}

std::int64_t Baseband::largestDecimation(double sampleRate, Interval band) {
    // The cap bounds the filter's length when a band is extremely narrow.
    constexpr double largest = 1 << 16;
    return static_cast<std::int64_t>(
        std::clamp(sampleRate / (leastOversampling * band.size()), 1.0, largest));
}

std::vector<std::complex<float>> Baseband::read(std::int64_t first, std::size_t count,
                                                const Task& task) const {
    const std::int64_t taps = std::ssize(realTaps_);
    const std::int64_t perRead = std::max<std::int64_t>(8, (1 << 15) / decimation_);
    const double cyclesPerSample = centreHz_ / sampleRate();
    const std::complex<double> turn = std::polar(1.0, -2 * pi * cyclesPerSample);
    std::vector<std::complex<float>> out(count);
    std::vector<float> samples;
    for (std::int64_t done = 0; done < std::ssize(out); done += perRead) {
        task.checkpoint();
        const std::int64_t part = std::min(perRead, std::ssize(out) - done);
        samples.resize((part - 1) * decimation_ + taps);
        signal_.read((first + done) * decimation_ - taps / 2, samples);
        const double cycles = cyclesPerSample * static_cast<double>(first + done);
        std::complex<double> mixer = std::polar(1.0, -2 * pi * (cycles - std::floor(cycles)));
        for (std::int64_t i = 0; i < part; ++i, mixer *= turn) {
            const auto from = std::span<const float>(samples).subspan(i * decimation_);
            const std::complex<double> filtered(kernels::dot(realTaps_, from),
                                                kernels::dot(imaginaryTaps_, from));
            out[done + i] = std::complex<float>(filtered * mixer);
        }
    }
    return out;
}

} // namespace chirpscope
