#include "core/analysis/suited_window.h"

#include "core/dsp/statistics.h"
#include "core/dsp/stft_settings.h"

#include <cmath>

namespace chirpscope {

WindowSuits windowSuits(const Region& box, double windowS) {
    // At the default overlap, one step of the grid is then at most a tenth of the box's duration.
    constexpr double leastWindows = 5;
    const double inTime = box.time.size() / windowS;
    const double inFrequency = box.freq.size() * windowS;
    const double fewer = std::min(inTime, inFrequency);
    return fewer <= 0 || fewer >= leastWindows ? WindowSuits::Yes
           : inTime < inFrequency              ? WindowSuits::TooLong
                                               : WindowSuits::TooShort;
}

std::optional<Settings> settingsThatSuit(const std::vector<Region>& boxes, double sampleRate,
                                         const Settings& settings) {
    const auto present = resolveStft(settings).windowSize;
    std::vector<double> balanced;
    std::size_t unsuited = 0;
    for (const Region& box : boxes) {
        if (box.time.size() > 0 && box.freq.size() > 0) {
            balanced.push_back(sampleRate * std::sqrt(box.time.size() / box.freq.size()));
            unsuited +=
                windowSuits(box, static_cast<double>(present) / sampleRate) == WindowSuits::Yes ? 0
                                                                                                : 1;
        }
    }
    if (unsuited == 0 || 2 * unsuited < balanced.size()) {
        return std::nullopt;
    }
    const Settings suited = withWindowOf(medianOf<double>(balanced), settings);
    return resolveStft(suited).windowSize == present ? std::nullopt : std::optional(suited);
}

Settings withWindowOf(double samples, Settings settings) {
    constexpr double padding = 4;
    constexpr double leastWindow = 16;
    const double largest = stft_setting::fft.limits.high;
    const double size = std::clamp(std::exp2(std::round(std::log2(samples))), leastWindow, largest);
    settings.set(stft_setting::windowFraction, "").set(stft_setting::hop, "");
    settings.set(stft_setting::windowSize, size).set(stft_setting::overlap, 0.75);
    return settings.set(stft_setting::fft, std::min(padding * size, largest));
}

} // namespace chirpscope
