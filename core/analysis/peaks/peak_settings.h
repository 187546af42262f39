#pragma once

#include "core/base/setting.h"
#include "core/dsp/stft.h"

namespace chirpscope {

namespace peak_setting {
extern const Setting falseAlarm;
} // namespace peak_setting

/// Everything that a peak's class depends on.
struct PeakSettings {
    /// The window for which the descriptor was published, to the nearest power of two.
    static constexpr std::int64_t usualWindowSize = 1024;

    Stft stft{2 * usualWindowSize, usualWindowSize, usualWindowSize / 2};
    /// The share of the peaks of noise that are called tonal.
    double falseAlarmRate = 0.02;

    static SettingList declarations();
    /// The window has `windowSize` samples unless `settings` fix it. Unless they give the FFT size,
    /// the window is padded. Throws SettingError on a conflict.
    static PeakSettings from(const Settings& settings, std::int64_t windowSize = usualWindowSize);

    bool operator==(const PeakSettings&) const = default;
};

/// The FFT size that pads a window to at least twice its length. With less, a tone's peak has too
/// few bins for its shape to show.
std::int64_t paddedFftSize(std::int64_t windowSize);

} // namespace chirpscope
