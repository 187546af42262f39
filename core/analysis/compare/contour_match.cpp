#include "core/analysis/compare/matchers.h"
#include "core/analysis/energy_distribution.h"

#include <cmath>
#include <utility>

namespace chirpscope::compare {
namespace {

/// Frames with less of the loudest one's energy are left out: their peak is the background's.
constexpr double leastEnergyShare = 0.03;
/// A point may be matched with one this share of the sound earlier or later.
constexpr std::size_t warpDivisor = 4;
/// The mean distance at which similarity is a half: three semitones.
constexpr float halfOctaves = 0.25F;

} // namespace

Contour::Contour(const Signal& signal, const Region& box, const Layout& layout, const Task& task) {
    EnergySettings settings;
    settings.stft = layout.stftAt(signal.sampleRate());
    settings.stft.fftSize *= 4;
    settings.stft.hop = std::max<std::int64_t>(1, settings.stft.hop / 2);
    const EnergyDistribution energy = measureEnergy(signal, box, settings, task);
    if (!energy.inTime) {
        return;
    }
    std::vector<double> hertz;
    for (std::size_t i = 0; i < energy.contourTimes.size(); ++i) {
        if (energy.envelope[energy.times.nearest(energy.contourTimes[i])] >=
            leastEnergyShare * energy.inTime->peakEnergy) {
            beginS_ = hertz.empty() ? energy.contourTimes[i] - box.time.low : beginS_;
            hertz.push_back(std::max(energy.peakContour[i], energy.frequencies.step));
        }
    }
    sample([&](double share) {
        const double place = share * static_cast<double>(hertz.size() - 1);
        const auto before = static_cast<std::size_t>(place);
        return std::lerp(hertz[before], hertz[std::min(before + 1, hertz.size() - 1)],
                         place - static_cast<double>(before));
    });
}

Contour::Contour(const KnownContour& known, double boxBeginS)
    : beginS_(known.time.low - boxBeginS) {
    constexpr double lowestHz = 1e-3;
    sample([&](double share) {
        return std::max(known.hertzAt(std::lerp(known.time.low, known.time.high, share)), lowestHz);
    });
}

void Contour::sample(const std::function<double(double)>& hertzAt) {
    for (std::size_t point = 0; point < pointCount; ++point) {
        const double value = hertzAt(static_cast<double>(point) / (pointCount - 1));
        octaves_[point] = static_cast<float>(std::log2(value));
        meanHz_ += value / pointCount;
    }
}

Match Contour::match(const Contour& other, const Layout& layout) const {
    const double shiftHz =
        std::clamp(other.meanHz_ - meanHz_, -layout.maxShiftHz, layout.maxShiftHz);
    // Each is moved half way, so that the order of the two does not matter.
    const auto shift = static_cast<float>(
        shiftHz == 0 ? 0
                     : std::log2((1 + shiftHz / 2 / meanHz_) / (1 - shiftHz / 2 / other.meanHz_)));
    constexpr std::size_t reach = pointCount / warpDivisor;
    constexpr float barred = 1e9F;
    // A diagonal step counts twice, so that every path has the same total weight.
    std::array<float, pointCount + 1> cost{};
    cost.fill(barred);
    cost[0] = 0;
    for (std::size_t i = 0; i < pointCount; ++i) {
        const std::size_t first = i > reach ? i - reach : 0;
        float diagonal = std::exchange(cost[first], barred);
        for (std::size_t j = first; j < std::min(pointCount, i + reach + 1); ++j) {
            const float distance = std::abs(octaves_[i] + shift - other.octaves_[j]);
            const float cheapest = std::min({diagonal + distance, cost[j + 1], cost[j]});
            diagonal = std::exchange(cost[j + 1], cheapest + distance);
        }
    }
    return {halfOctaves / (halfOctaves + cost.back() / (2 * pointCount)),
            static_cast<float>(other.beginS_ - beginS_), static_cast<float>(shiftHz)};
}

} // namespace chirpscope::compare
