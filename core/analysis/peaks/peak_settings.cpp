#include "core/analysis/peaks/peak_settings.h"

#include "core/dsp/stft_settings.h"

#include <bit>

namespace chirpscope {

const Setting peak_setting::falseAlarm{
    .key = "false-alarm",
    .title = "False alarms",
    .unit = "fraction",
    .fallback = "0.02",
    .limits = {0.001, 0.5},
    .choices = {"0.001", "0.005", "0.01", "0.02", "0.05", "0.1"},
    .help = "The share of the spectral peaks of pure noise that are called tonal."};

SettingList PeakSettings::declarations() {
    SettingList all = stftSettings();
    all.insert(all.begin(), &peak_setting::falseAlarm);
    return all;
}

PeakSettings PeakSettings::from(const Settings& settings, std::int64_t windowSize) {
    Settings filled = settings;
    if (!fixesWindowSize(settings)) {
        filled.set(stft_setting::windowSize,
                   std::max(static_cast<double>(windowSize),
                            settings.number(stft_setting::hop).value_or(0)));
    }
    Stft stft = resolveStft(filled);
    if (!settings.isSet(stft_setting::fft) && !settings.isSet(stft_setting::windowFraction)) {
        stft.fftSize = paddedFftSize(stft.windowSize);
    }
    return {stft, *settings.number(peak_setting::falseAlarm)};
}

std::int64_t paddedFftSize(std::int64_t windowSize) {
    return static_cast<std::int64_t>(std::bit_ceil(static_cast<std::uint64_t>(2 * windowSize)));
}

} // namespace chirpscope
