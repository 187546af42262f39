#include "core/views/standard/standard_view.h"

#include "core/base/number_text.h"
#include "core/dsp/stft_settings.h"
#include "core/views/standard/auto_window.h"
#include "core/views/standard/sparse_scan.h"

namespace chirpscope {
namespace {

ViewResult compute(const ViewRequest& request, const Task& task) {
    const Signal& signal = request.signal;
    std::int64_t autoWindowSize = 0;
    if (!fixesWindowSize(request.settings)) {
        const Task choosing = task.slice(0, 0.1);
        autoWindowSize = sharpestWindow(
            signal, SparseScan(signal, request.region, choosing.slice(0, 0)), choosing);
    }
    const Stft stft =
        pictureStft(request.settings, autoWindowSize, signal.sampleRate(), request.region, 1000);
    return resultOfFrames(
        standardSpectrogram(signal, request.forNumbers ? stft : stft.fromTheStart(), request.region,
                            request.maxColumns, task.slice(0.1, 1)),
        stft, signal.sampleRate());
}

} // namespace

ViewResult resultOfFrames(TfImage image, const Stft& stft, double sampleRate) {
    return {.image = std::move(image),
            .summary = durationText(static_cast<double>(stft.windowSize) / sampleRate) + " window",
            .details = {{"fft", static_cast<double>(stft.fftSize)},
                        {"window_size", static_cast<double>(stft.windowSize)},
                        {"hop", static_cast<double>(stft.hop)},
                        {"window", windowName(stft.window)}},
            .resolution = Resolution::of(stft, sampleRate)};
}

ViewMethod standardMethod() {
    return {"standard", "Standard",
            "The ordinary spectrogram: one window length for the whole picture.", stftSettings(),
            &compute};
}

TfImage standardSpectrogram(const Signal& signal, const Stft& stft, const Region& region,
                            std::size_t maxColumns, const Task& task) {
    const Grid times = stft.times(signal);
    const Grid frequencies = stft.frequencies(signal.sampleRate());
    // The first early frame may be centred a little before the start.
    const bool fromFirst = stft.earlyFrames > 0 && region.time.low < times.at(1);
    const IndexRange frames =
        times.insideOrNearest({fromFirst ? times.start : region.time.low, region.time.high});
    const IndexRange bins = frequencies.insideOrNearest(region.freq);
    const ColumnPooling pooling(times.part(frames), maxColumns);
    TfImage image(pooling.columns(), frequencies.part(bins));

    const std::size_t columns = image.time.count;
    const auto worthSharing =
        static_cast<std::size_t>(std::min<std::int64_t>(200, frames.count / 128 + 1));
    const std::size_t parts = std::min(columns, worthSharing);
    parallelFor(parts, task, [&](std::size_t part) {
        const std::size_t end = (part + 1) * columns / parts;
        PeakSpectrum spectrum(signal, stft);
        spectrum.expectUpTo(frames.first + pooling.framesOf(end - 1).end());
        for (std::size_t column = part * columns / parts; column < end; ++column) {
            const IndexRange pooled = pooling.framesOf(column);
            const auto power = spectrum.over({frames.first + pooled.first, pooled.count}, task);
            std::ranges::copy(power.subspan(bins.first, bins.count), image.frame(column).begin());
        }
    });
    return image;
}

} // namespace chirpscope
