#include "core/analysis/detect/detect.h"

#include "core/analysis/detect/detectors.h"
#include "core/base/number_text.h"

#include <limits>

namespace chirpscope {

std::vector<Detection> detect(const Signal& signal, Interval span, const DetectSettings& settings,
                              std::span<const Example> examples, const Task& task) {
    const Region bounds = signal.bounds();
    const Region searched = Region{span, settings.band.value_or(bounds.freq)}.clippedTo(bounds);
    if (searched.freq.size() <= 0) {
        throw UnsuitedSearch("The band lies above " + frequencyText(bounds.freq.high, 5) +
                             ", the highest frequency of the recording.");
    }
    std::vector<Detection> found;
    switch (settings.detector) {
    case Detector::Energy:
        found = detectEnergy(signal, searched, settings, task);
        break;
    case Detector::Tonal:
        found = detectTonal(signal, searched, settings, task);
        break;
    case Detector::Template:
        found = detectTemplates(signal, searched, settings, examples, task);
        break;
    }
    const DetectorInfo& info = infoOf(settings.detector);
    const double lowest =
        std::max(settings.threshold.value_or(info.usualThreshold), info.scores.low);
    const Interval durations{settings.minDurationS.value_or(0),
                             settings.maxDurationS.value_or(std::numeric_limits<double>::max())};
    for (Detection& detection : found) {
        detection.box = detection.box.clippedTo(searched);
    }
    std::erase_if(found, [&](const Detection& detection) {
        const Region& box = detection.box;
        return detection.score < lowest || box.time.size() <= 0 || box.freq.size() <= 0 ||
               !durations.contains(box.time.size());
    });
    std::ranges::stable_sort(found, {}, [](const Detection& detection) {
        return std::pair(detection.box.time.low, detection.box.freq.low);
    });
    return found;
}

} // namespace chirpscope
