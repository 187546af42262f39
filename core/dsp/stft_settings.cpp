#include "core/dsp/stft_settings.h"

#include "core/base/error.h"

#include <bit>
#include <cmath>

namespace chirpscope {

namespace stft_setting {
using enum Setting::Kind;
using enum Setting::Place;

const Setting fft{.key = "fft",
                  .title = "FFT size",
                  .kind = Integer,
                  .unit = "samples",
                  .limits = {4, 65536},
                  .choices = {"64", "128", "256", "512", "1024", "2048", "4096", "8192", "16384"},
                  .help = "Points in each Fourier transform. Larger separates frequencies better "
                          "and times worse."};
const Setting windowSize{.key = "window-size",
                         .title = "Window size",
                         .kind = Integer,
                         .unit = "samples",
                         .limits = {2, 65536},
                         .choices = {"64", "128", "256", "512", "1024", "2048", "4096"},
                         .place = Expert,
                         .help = "Samples in each frame. A frame shorter than the FFT is padded "
                                 "with zeros."};
const Setting windowFraction{.key = "window-fraction",
                             .title = "Window fraction",
                             .limits = {0, 1},
                             .place = FlagOnly,
                             .help = "The window size, as a fraction of the FFT size."};
const Setting overlap{.key = "overlap",
                      .title = "Overlap",
                      .unit = "fraction",
                      .limits = {0, 1},
                      .choices = {"0", "0.5", "0.75", "0.875"},
                      .place = Expert,
                      .help = "The share of each frame that the next one repeats."};
const Setting hop{.key = "hop",
                  .title = "Hop",
                  .kind = Integer,
                  .unit = "samples",
                  .limits = {1, 65536},
                  .place = FlagOnly,
                  .help = "Samples from one frame to the next, at most the window size."};
const Setting window{.key = "window",
                     .title = "Window",
                     .kind = Choice,
                     .fallback = "hann",
                     .choices = windowNames(),
                     .place = Expert,
                     .help = "The taper applied to each frame."};
} // namespace stft_setting

SettingList stftSettings() {
    using namespace stft_setting;
    return {&fft, &windowSize, &windowFraction, &overlap, &hop, &window};
}

bool fixesWindowSize(const Settings& settings) {
    using namespace stft_setting;
    return settings.isSet(fft) || settings.isSet(windowSize) || settings.isSet(windowFraction);
}

Stft resolveStft(const Settings& settings) {
    using namespace stft_setting;
    if (settings.isSet(windowSize) && settings.isSet(windowFraction)) {
        throw SettingError("Give the window size or the window fraction, not both.");
    }
    if (settings.isSet(hop) && settings.isSet(overlap)) {
        throw SettingError("Give the hop or the overlap, not both.");
    }
    const auto whole = [&](const Setting& setting, double otherwise) {
        return static_cast<std::int64_t>(
            std::llround(settings.number(setting).value_or(otherwise)));
    };
    Stft stft;
    const auto roomForWindow = std::bit_ceil(static_cast<std::uint64_t>(whole(windowSize, 1)));
    stft.fftSize = whole(fft, std::max(512.0, static_cast<double>(roomForWindow)));
    stft.windowSize = whole(windowSize, static_cast<double>(stft.fftSize) *
                                            settings.number(windowFraction).value_or(1));
    const double kept = 1 - settings.number(overlap).value_or(0.5);
    stft.hop = whole(hop, std::max(1.0, static_cast<double>(stft.windowSize) * kept));
    stft.window = *windowNamed(settings.text(window));

    const std::string size = std::to_string(stft.windowSize);
    if (stft.windowSize < 2) {
        throw SettingError("The window fraction leaves fewer than 2 samples in a frame.");
    }
    if (stft.windowSize > stft.fftSize) {
        throw SettingError("The window size (" + size + ") is larger than the FFT size (" +
                           std::to_string(stft.fftSize) + ").");
    }
    if (stft.hop > stft.windowSize) {
        throw SettingError("The hop (" + std::to_string(stft.hop) +
                           ") is larger than the window size (" + size +
                           "), so samples would be skipped.");
    }
    return stft;
}

} // namespace chirpscope
