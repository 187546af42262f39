#include "core/views/gabor/event_snr.h"

#include "core/dsp/statistics.h"
#include "core/views/gabor/ridge.h"
#include "core/views/gabor/segments.h"

#include <cmath>

namespace chirpscope {

SnrSummary measureSnr(const Signal& signal, const Region& region, const Task& task) {
    using namespace gabor;
    const Region inside = region.clippedTo(signal.bounds());
    if (inside.time.size() <= 0 || inside.freq.size() <= 0) {
        return {};
    }
    const Band band(signal, inside, task);
    const Background background(band, task);
    const WindowPath path = findWindowPath(band, background, {}, task.slice(0, 0.7));
    const auto segments = Segmenter(band, background, path, {}).automatic(task.slice(0.7, 0.9));
    const auto ridge = followRidge(band, background, trackThrough(segments), task.slice(0.9, 1));

    SnrSummary summary;
    std::vector<double> levels;
    double power = 0;
    for (const RidgePoint& point : ridge) {
        if (std::isnan(point.snrDb)) {
            continue;
        }
        levels.push_back(point.snrDb);
        power += std::pow(10, point.snrDb / 10);
        if (!summary.peakDb || point.snrDb > *summary.peakDb) {
            summary.peakDb = point.snrDb;
            summary.peakTimeS = band.seconds(point.time);
        }
    }
    const auto count = static_cast<double>(levels.size());
    summary.soundFraction = count / static_cast<double>(ridge.size());
    if (!levels.empty()) {
        summary.medianDb = medianOf(std::span(levels));
        summary.meanDb = 10 * std::log10(power / count);
    }
    return summary;
}

} // namespace chirpscope
