#include "core/analysis/detect/detect_settings.h"

#include "core/analysis/peaks/peak_settings.h"
#include "core/base/error.h"
#include "core/dsp/stft_settings.h"

namespace chirpscope {

namespace detect_setting {
const Setting method{.key = "method",
                     .title = "Method",
                     .kind = Setting::Kind::Choice,
                     .fallback = "energy",
                     .choices = {"energy", "tonal", "template", "learned"},
                     .help = "What to look for: anything louder than the background, whistles, "
                             "sounds that match some examples, or calls as learned from examples."};
const Setting band{.key = "band",
                   .title = "Band",
                   .kind = Setting::Kind::Band,
                   .unit = "low:high Hz",
                   .emptyWord = "all",
                   .limits = {0, 1e9},
                   .help = "Where to listen, as LOW:HIGH in Hz. A band that fits the calls is the "
                           "best help that a detector can get. Examples that have a band keep it."};
const Setting threshold{
    .key = "threshold",
    .title = "Threshold",
    .limits = {0, 300},
    .help = "The lowest score to keep: dB above the noise for energy (8 unless "
            "given) and tonal (10), a correlation for template (0.6), a chance for learned (0.5)."};
const Setting minDuration{.key = "min-duration",
                          .title = "Shortest",
                          .unit = "s",
                          .limits = {0, 1e5},
                          .choices = {"0.002", "0.02", "0.05", "0.1", "0.5", "1"},
                          .help = "Leave out sounds that are shorter than this."};
const Setting maxDuration{.key = "max-duration",
                          .title = "Longest",
                          .unit = "s",
                          .emptyWord = "any",
                          .limits = {0, 1e5},
                          .choices = {"0.02", "0.5", "1", "5", "20"},
                          .help = "Leave out sounds that are longer than this."};
const Setting minGap{.key = "min-gap",
                     .title = "Shortest gap",
                     .unit = "s",
                     .limits = {0, 1e3},
                     .choices = {"0", "0.02", "0.05", "0.2", "0.5", "1"},
                     .help = "Join sounds that are closer than this. A short gap finds notes, and "
                             "a long one finds songs."};
const Setting depth{
    .key = "depth",
    .title = "Depth",
    .unit = "dB",
    .limits = {2, 300},
    .choices = {"6", "10", "15", "20", "30", "60"},
    .place = Setting::Place::Expert,
    .help = "A sound ends where it falls this far below its own peak: 20 dB for energy and 35 for "
            "tonal unless given. Less parts notes that echoes run together."};
const Setting maxShift{.key = "max-shift",
                       .title = "Pitch tolerance",
                       .unit = "fraction",
                       .fallback = "0.1",
                       .limits = {0, 2},
                       .choices = {"0", "0.1", "0.25", "0.5", "1"},
                       .help = "How far above or below an example a match may lie, as a fraction "
                               "of the example's bandwidth."};
const Setting noiseWindow{.key = "noise-window",
                          .title = "Noise window",
                          .unit = "s",
                          .limits = {0.01, 3600},
                          .choices = {"2", "10", "30", "120"},
                          .place = Setting::Place::Expert,
                          .help =
                              "The background is judged from this long before and after each "
                              "moment. A steady sound that lasts as long counts as background."};
const Setting complete{.key = "complete",
                       .title = "I have boxed every call so far",
                       .kind = Setting::Kind::Flag,
                       .fallback = "off",
                       .help =
                           "In each recording with examples, no call before the last one is left "
                           "unlabelled. The other sounds there are then learned as unwanted."};
} // namespace detect_setting

const std::vector<DetectorInfo>& detectors() {
    using namespace detect_setting;
    const auto withFrames = [](SettingList list) {
        list.push_back(&noiseWindow);
        std::ranges::copy(stftSettings(), std::back_inserter(list));
        return list;
    };
    static const std::vector<DetectorInfo> all{
        {Detector::Energy,
         "energy",
         "Energy",
         "Finds whatever is louder than the background in a band.",
         withFrames({&band, &minDuration, &maxDuration, &minGap, &depth}),
         {6, 50},
         8},
        {Detector::Tonal,
         "tonal",
         "Tonal",
         "Finds whistles, howls and other tones, and ignores knocks, rain and wind.",
         withFrames(
             {&band, &minDuration, &maxDuration, &minGap, &depth, &peak_setting::falseAlarm}),
         {7, 50},
         10},
        {Detector::Template,
         "template",
         "Template",
         "Finds sounds that look like the selected events.",
         withFrames({&band, &maxShift}),
         {0.3, 1},
         0.6},
        {Detector::Learned,
         "learned",
         "Learned",
         "Learns from your boxes, and from what you accept and reject.",
         {&complete, &band, &minDuration, &maxDuration},
         {0.02, 1},
         0.5}};
    return all;
}

const DetectorInfo& infoOf(Detector detector) {
    return *std::ranges::find(detectors(), detector, &DetectorInfo::detector);
}

SettingList DetectSettings::declarations() {
    SettingList all{&detect_setting::method, &detect_setting::threshold};
    for (const DetectorInfo& info : detectors()) {
        for (const Setting* setting : info.settings) {
            if (std::ranges::find(all, setting) == all.end()) {
                all.push_back(setting);
            }
        }
    }
    return all;
}

SettingList DetectSettings::used() const {
    SettingList all{&detect_setting::method, &detect_setting::threshold};
    std::ranges::copy(infoOf(detector).settings, std::back_inserter(all));
    return all;
}

DetectSettings DetectSettings::from(const Settings& settings) {
    namespace declared = detect_setting;
    DetectSettings result{
        std::ranges::find(detectors(), settings.text(declared::method), &DetectorInfo::key)
            ->detector,
        settings.band(declared::band),
        settings.number(declared::threshold),
        settings.number(declared::minDuration),
        settings.number(declared::maxDuration),
        settings.number(declared::minGap),
        settings.number(declared::noiseWindow),
        settings.number(declared::depth),
        *settings.number(declared::maxShift),
        *settings.number(peak_setting::falseAlarm),
        settings,
        settings.flag(declared::complete)};
    if (result.maxDurationS && *result.maxDurationS <= result.minDurationS.value_or(0)) {
        throw SettingError("The longest duration must be more than the shortest.");
    }
    if (result.detector == Detector::Template && result.threshold.value_or(0) > 1) {
        throw SettingError("A template's score is a correlation, so its threshold is at most 1.");
    }
    if (result.detector == Detector::Learned && result.threshold.value_or(0) > 1) {
        throw SettingError("A learned score is a chance, so its threshold is at most 1.");
    }
    result.stftFor(512);
    return result;
}

Stft DetectSettings::stftFor(std::int64_t windowSize) const {
    Settings filled = frames;
    const bool tonal = detector == Detector::Tonal;
    if (tonal && !frames.isSet(stft_setting::hop) && !frames.isSet(stft_setting::overlap)) {
        // With this overlap, a sweep's peaks touch from frame to frame.
        filled.set(stft_setting::overlap, 0.75);
    }
    Stft stft = PeakSettings::from(filled, windowSize).stft;
    if (!tonal && !frames.isSet(stft_setting::fft) && !frames.isSet(stft_setting::windowFraction)) {
        stft.fftSize /= 2; // only the shape of a peak needs padding
    }
    return stft;
}

} // namespace chirpscope
