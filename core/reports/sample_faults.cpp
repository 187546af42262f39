#include "core/reports/sample_faults.h"

#include <cmath>
#include <numeric>

namespace chirpscope {
namespace {

/// The samples of `time`. Of a long one, just those around `moment`.
std::vector<double> samplesAround(const Signal& signal, Interval time, double moment) {
    constexpr double mostSamples = 1 << 18;
    time = time.clippedTo(signal.bounds().time);
    const double seconds = std::min(time.size(), mostSamples / signal.sampleRate());
    const double start = std::max(time.low, std::min(moment - seconds / 2, time.high - seconds));
    std::vector<double> samples(static_cast<std::size_t>(seconds * signal.sampleRate()));
    signal.read(std::llround(start * signal.sampleRate()), samples);
    return samples;
}

double sumOfSquaredSamples(const std::vector<double>& samples) {
    return std::inner_product(samples.begin(), samples.end(), samples.begin(), 0.0);
}

} // namespace

bool isRuledByOffset(const Signal& signal, Interval time, const EnergyDistribution& energy) {
    // An offset of this share of the RMS level is too large to come from where the box was cut.
    constexpr double tellingShare = 0.3;
    if (!energy.peak || energy.spectrum.size() < 2) {
        return false;
    }
    const auto strongest = std::ranges::max_element(energy.spectrum) - energy.spectrum.begin();
    const double binWidth = energy.frequencies.at(1) - energy.frequencies.at(0);
    if (energy.frequencies.at(strongest) > 1.5 * binWidth) {
        return false;
    }
    const std::vector<double> samples = samplesAround(signal, time, time.low);
    const double sum = std::reduce(samples.begin(), samples.end());
    return sum * sum > tellingShare * tellingShare * sumOfSquaredSamples(samples) *
                           static_cast<double>(samples.size());
}

bool isClipped(const Signal& signal, int integerBits, Interval time,
               const EnergyDistribution& energy) {
    // Some recorders stop a little short of full scale.
    constexpr double nearFullScale = 0.98;
    // The flat samples must hold this share of the energy. A tone that only touches full scale has
    // less, from 50 Hz up, and so has a loud call with one overloaded click in it.
    constexpr double tellingShare = 0.01;
    constexpr double leastFlatSamples = 3;
    if (!energy.peak) {
        return false;
    }
    const std::vector<double> samples = samplesAround(signal, time, energy.peak->time);
    // The lowest whole number lies one step further from zero than the highest.
    const double step = std::ldexp(1.0, integerBits == 8 ? -7 : -15);
    double highest = nearFullScale;
    double flat = 0;
    for (const double sample : samples) {
        highest = std::max(highest, std::abs(sample));
    }
    // Near half the sample rate, the next sample lies at the opposite limit.
    const auto isAtLimit = [&](double sample) { return std::abs(sample) >= highest - step; };
    for (std::size_t n = 1; n < samples.size(); ++n) {
        flat += isAtLimit(samples[n - 1]) && isAtLimit(samples[n]) ? 1 : 0;
    }
    return highest <= 1 && flat >= leastFlatSamples &&
           flat >= tellingShare * sumOfSquaredSamples(samples);
}

} // namespace chirpscope
