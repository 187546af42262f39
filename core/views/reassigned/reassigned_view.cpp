#include "core/views/reassigned/reassigned_view.h"

#include "core/base/error.h"
#include "core/dsp/stft_settings.h"
#include "core/views/reassigned/reassignment.h"
#include "core/views/standard/auto_window.h"
#include "core/views/standard/standard_view.h"

namespace chirpscope {
namespace {

/// Sharpened ridges need a finer grid than the standard picture's, or they break into dots.
Stft chooseStft(const ViewRequest& request, const Task& task) {
    const Settings& settings = request.settings;
    const std::int64_t autoWindowSize =
        fixesWindowSize(settings) ? 0 : autoStft(request.signal, request.region, task).windowSize;
    Stft stft =
        pictureStft(settings, autoWindowSize, request.signal.sampleRate(), request.region, 1000);
    if (!settings.isSet(stft_setting::hop) && !settings.isSet(stft_setting::overlap)) {
        stft.hop = std::clamp<std::int64_t>(stft.windowSize / 8, 1, stft.hop);
    }
    if (!settings.isSet(stft_setting::fft) && stft.fftSize < 2 * stft.windowSize) {
        stft.fftSize *= 2;
    }
    // Every frame under a window is held at once.
    constexpr std::int64_t mostHopsPerWindow = 512;
    if (stft.windowSize > mostHopsPerWindow * stft.hop) {
        throw SettingError("For reassignment the hop must be at least 1/" +
                           std::to_string(mostHopsPerWindow) + " of the window size.");
    }
    return stft;
}

ViewResult reassignedView(const ViewRequest& request, const Task& task) {
    const Stft stft = chooseStft(request, task.slice(0, 0.1));
    // The resolution is the ordinary one: lines are thinner, but two sounds within one window are
    // not told apart.
    return resultOfFrames(reassignedSpectrogram(request.signal, stft, request.region,
                                                request.maxColumns, task.slice(0.1, 1)),
                          stft, request.signal.sampleRate());
}

} // namespace

ViewMethod reassignedMethod() {
    return {"reassigned", "Reassigned",
            "The ordinary spectrogram with each point moved to where its energy lies: thin lines "
            "for whistles and clicks, filaments for noise.",
            stftSettings(), &reassignedView};
}

} // namespace chirpscope
