#pragma once

#include "core/base/setting.h"
#include "core/dsp/stft.h"

namespace chirpscope {

/// The settings that describe an Stft. Measurements and pictures share these declarations but
/// never their values.
namespace stft_setting {
extern const Setting fft;
extern const Setting windowSize;
extern const Setting windowFraction;
extern const Setting overlap;
extern const Setting hop;
extern const Setting window;
} // namespace stft_setting

SettingList stftSettings();

/// Whether `settings` fix the length of the window, directly or through the FFT size.
bool fixesWindowSize(const Settings& settings);

/// Fills what is not set from the defaults: FFT size 512 (or the next power of two that holds
/// the window), a window as long as the FFT, and 50% overlap. Throws SettingError on a conflict.
Stft resolveStft(const Settings& settings);

} // namespace chirpscope
