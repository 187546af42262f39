#include "core/analysis/detect/detect.h"

#include "core/analysis/detect/detectors.h"
#include "core/base/number_text.h"

#include <limits>

namespace chirpscope {

std::string Example::name() const {
    return "The example at " + clockText(box.time.low, 3) + " s";
}

double lowestScoreOf(const DetectSettings& settings) {
    const DetectorInfo& info = infoOf(settings.detector);
    return std::max(settings.threshold.value_or(info.usualThreshold), info.scores.low);
}

std::vector<Detection> sifted(std::vector<Detection> found, const Region& searched,
                              const DetectSettings& settings) {
    const double lowest = lowestScoreOf(settings);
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

std::vector<Detection> detect(const Signal& signal, Interval span, const DetectSettings& settings,
                              std::span<const Example> examples, const Task& task) {
    const Region bounds = signal.bounds();
    const Interval band = infoOf(settings.detector).takesExamples()
                              ? bounds.freq
                              : settings.band.value_or(bounds.freq);
    const Region searched = Region{span, band}.clippedTo(bounds);
    if (searched.freq.size() <= 0) {
        throw UnsuitedSearch("The band lies above " + frequencyText(bounds.freq.high, 5) +
                             ", the highest frequency of the recording.");
    }
    switch (settings.detector) {
    case Detector::Energy:
        return sifted(detectEnergy(signal, searched, settings, task), searched, settings);
    case Detector::Tonal:
        return sifted(detectTonal(signal, searched, settings, task), searched, settings);
    case Detector::Template:
        return sifted(detectTemplates(signal, searched, settings, examples, task), searched,
                      settings);
    case Detector::Learned:
        break;
    }
    throw SettingError("The learned detector must learn before it can search.");
}

} // namespace chirpscope
