#include "core/analysis/peaks/tonality.h"

#include "core/analysis/peaks/peak_finder.h"

namespace chirpscope {

Tonality measureTonality(const Signal& signal, const Region& box, const PeakSettings& settings,
                         const Task& task) {
    double all = 0;
    double tonal = 0;
    double described = 0;
    double slopes = 0;
    forEachPeakFrame(signal, box, settings, task, [&](std::span<const SpectralPeak> peaks) {
        for (const SpectralPeak& peak : peaks) {
            all += peak.summedPower;
            tonal += peak.tonal ? peak.summedPower : 0;
            described += peak.slope ? peak.summedPower : 0;
            slopes += peak.slope.value_or(0) * peak.summedPower;
        }
    });
    const auto share = [](double part, double whole) {
        return whole > 0 ? std::optional(part / whole) : std::nullopt;
    };
    return {share(tonal, all), share(slopes, described)};
}

} // namespace chirpscope
