#include "core/reports/measure_options.h"

namespace chirpscope {
namespace {

Setting columnSwitch(std::string key, std::string title, std::string help,
                     bool recordedOnlyIfSet = false) {
    return {.key = std::move(key),
            .title = std::move(title),
            .kind = Setting::Kind::Flag,
            .fallback = "off",
            .help = std::move(help),
            .recordedOnlyIfSet = recordedOnlyIfSet};
}

} // namespace

namespace column_setting {
const Setting raven =
    columnSwitch("raven-columns", "Raven columns",
                 "Add columns that users of Raven expect: quartiles, aggregate and average "
                 "entropy, in-band power, its ratio to the noise, average power density, and "
                 "levels in sample units.");
const Setting snr =
    columnSwitch("snr", "SNR columns",
                 "Add columns on the signal-to-noise ratio of each event's strongest sound, from "
                 "the Optimal Gabor analysis. Slower.");
const Setting contour =
    columnSwitch("contour", "Track values",
                 "Add columns on each event's track, or else on the fundamental of its main call: "
                 "its start, end, lowest, highest and mean frequency, steadier percentiles of "
                 "these, its knee, slope and inflections. Slower.");
const Setting elements =
    columnSwitch("elements", "Element values",
                 "Add the count, rate, duration, rise and fall of each event's notes or pulses. An "
                 "event that has no elements of its own is split for this.",
                 true);
const Setting belowPeak{.key = "below-peak",
                        .title = "Range below the peak",
                        .unit = "dB",
                        .emptyWord = "off",
                        .limits = {0.1, 120},
                        .choices = {"3", "6", "10", "20", "30"},
                        .help = "Add the duration and the frequency range of each event at this "
                                "many decibels under its peak, such as 20.",
                        .recordedOnlyIfSet = true};
const Setting tonality =
    columnSwitch("tonality", "Tonality",
                 "Add columns on how tonal each event is, from the shapes of its spectral peaks.");
const Setting fragility =
    columnSwitch("fragility", "Fragility",
                 "Add a column for each value, with how far it moves when the box's edges move by "
                 "10%, and a count of the fragile values. Ten times slower.");
} // namespace column_setting

SettingList MeasureOptions::columnSettings() {
    using namespace column_setting;
    return {&contour, &elements, &belowPeak, &raven,
            &snr,     &tonality, &fragility, &peak_setting::falseAlarm};
}

SettingList MeasureOptions::declarations() {
    SettingList all = EnergySettings::declarations();
    all.push_back(&removeSetting);
    std::ranges::copy(columnSettings(), std::back_inserter(all));
    std::ranges::copy(Calibration::declarations(), std::back_inserter(all));
    return all;
}

MeasureOptions MeasureOptions::from(const Settings& values) {
    return {.settings = EnergySettings::from(values),
            .withSnr = values.flag(column_setting::snr),
            .withRavenColumns = values.flag(column_setting::raven),
            .withTonality = values.flag(column_setting::tonality),
            .withFragility = values.flag(column_setting::fragility),
            .withContour = values.flag(column_setting::contour),
            .falseAlarmRate = *values.number(peak_setting::falseAlarm),
            .calibration = Calibration::from(values),
            .withElements = values.flag(column_setting::elements),
            .belowPeakDb = values.number(column_setting::belowPeak)};
}

PeakSettings MeasureOptions::peakSettings() const {
    Stft stft = settings.stft;
    if (stft.fftSize < 2 * stft.windowSize) {
        stft.fftSize = paddedFftSize(stft.windowSize);
    }
    return {stft, falseAlarmRate};
}

} // namespace chirpscope
