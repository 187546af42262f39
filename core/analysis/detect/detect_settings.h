#pragma once

#include "core/base/setting.h"
#include "core/dsp/stft.h"

namespace chirpscope {

namespace detect_setting {
extern const Setting method;
extern const Setting band;
extern const Setting threshold;
extern const Setting minDuration;
extern const Setting maxDuration;
extern const Setting minGap;
extern const Setting depth;
extern const Setting maxShift;
extern const Setting noiseWindow;
extern const Setting complete;
} // namespace detect_setting

enum class Detector { Energy, Tonal, Template, Learned };

/// What a detector is called, what it can be told, and what its scores mean.
struct DetectorInfo {
    Detector detector;
    std::string key;
    std::string title;
    std::string help;
    /// Apart from the method and the threshold, which they all take.
    SettingList settings;
    /// From the lowest score that it reports to one that only the clearest sounds pass.
    Interval scores;
    double usualThreshold;

    bool takesExamples() const {
        return detector == Detector::Template || detector == Detector::Learned;
    }
};

const std::vector<DetectorInfo>& detectors();
const DetectorInfo& infoOf(Detector detector);

/// Everything that detections depend on, apart from the signal and any examples. What is empty
/// follows from the sample rate and the band, never from the sound, so that files compare.
struct DetectSettings {
    Detector detector = Detector::Energy;
    /// For a detector that takes examples, that of those which have none.
    std::optional<Interval> band{};
    /// It only filters: a detection's box and score are the same at any threshold.
    std::optional<double> threshold{};
    std::optional<double> minDurationS{};
    std::optional<double> maxDurationS{};
    std::optional<double> minGapS{};
    std::optional<double> noiseWindowS{};
    std::optional<double> depthDb{};
    double maxShift = 0.1;
    double falseAlarmRate = 0.02;
    /// Values of stftSettings().
    Settings frames{};
    /// Whether no call before a recording's last example is left out of the examples.
    bool complete = false;

    static SettingList declarations();
    /// Those that apply to this detector.
    SettingList used() const;
    /// Throws SettingError on a conflict.
    static DetectSettings from(const Settings& settings);

    /// The frames that `frames` ask for, or else those of `windowSize` samples.
    Stft stftFor(std::int64_t windowSize) const;
};

} // namespace chirpscope
