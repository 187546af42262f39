#include "core/views/superres/superres_view.h"

#include "core/base/number_text.h"
#include "core/views/superres/mosaic.h"
#include "core/views/superres/settings.h"

#include <chrono>

namespace chirpscope {
namespace superres {
namespace {

/// Below this share of either input, the picture gets a warning.
constexpr double leastExplained = 0.85;
/// A model that keeps more than this share of a blank picture's misfit has found little to model.
constexpr double mostMisfitKept = 0.25;

/// "8 and 64 ms", or "500 µs and 4 ms".
std::string windowsText(const Windows& windows) {
    std::string first = durationText(windows.shortS, 2);
    const std::string second = durationText(windows.longS, 2);
    const std::string unit = second.substr(second.find(' '));
    if (first.ends_with(unit)) {
        first.resize(first.size() - unit.size());
    }
    return first + " and " + second;
}

std::string percentText(double share) {
    return fixedText(100 * share, 0) + "%";
}

ViewResult describeWindows(const ViewRequest& request, const Windows& windows) {
    return {.summary = windowsText(windows),
            .details = {{"show", request.settings.text(setting::show)},
                        {"short_window_s", windows.shortS},
                        {"long_window_s", windows.longS},
                        {"step_s", windows.stepS}}};
}

void describeFit(const Tally& tally, const FitOptions& options, ViewResult& result) {
    const Fit& fit = tally.fit;
    result.details.insert({{"solver", options.convergent ? "convergent" : "coupled"},
                           {"components", static_cast<double>(tally.mostComponents)},
                           {"iterations", static_cast<double>(tally.mostIterations)},
                           {"seed", static_cast<double>(options.seed)},
                           {"blocks", static_cast<double>(tally.blocks)},
                           {"input_cells", static_cast<double>(tally.inputCells)}});
    if (fit.longWindow.inputSum == 0) {
        result.summary = "silence";
        result.warnings.emplace_back("There is no sound in this span and band.");
        return;
    }
    result.details.insert({{"misfit_nats", fit.nats()},
                           {"explained_short_window", fit.shortWindow.explained()},
                           {"explained_long_window", fit.longWindow.explained()}});
    const double explained = std::min(fit.shortWindow.explained(), fit.longWindow.explained());
    result.summary = "explains " + percentText(explained) + ", " + result.summary;
    if (explained < leastExplained) {
        result.warnings.push_back(
            "This estimate explains only " + percentText(explained) +
            " of the spectrograms that it is made from, so its detail may be false. "
            "Try other windows, or more components.");
    } else if (fit.nats() > mostMisfitKept * tally.blankFit.nats()) {
        result.warnings.emplace_back(
            "This span and band hold mostly noise, which the estimate explains badly. "
            "Its fine grain is not in the sound.");
    }
}

/// One of the two inputs, on every frame and bin of the estimate's grid.
TfImage inputImage(const ViewRequest& request, const Layout& layout, double windowS,
                   const Task& task) {
    constexpr std::int64_t framesAtOnce = 128;
    const IndexRange frames = layout.framesOver(request.region.time);
    PooledImage image(layout.times(frames), layout.frequencies(), request.maxColumns);
    parallelFor((frames.count + framesAtOnce - 1) / framesAtOnce, task, [&](std::size_t part) {
        const std::int64_t first = static_cast<std::int64_t>(part) * framesAtOnce;
        const std::int64_t count = std::min(framesAtOnce, frames.count - first);
        Matrix magnitudes = layout.fineSpectra(windowS).magnitudes(
            layout.baseband(), layout.times({frames.first + first, count}), task.inner());
        for (std::int64_t i = 0; i < count; ++i) {
            image.add(first + i, layout.toPower(magnitudes[i]));
        }
    });
    return std::move(image).take();
}

/// Passes on unfinished pictures, a few times a second at most.
class Drafts {
public:
    Drafts(const ViewRequest& request, const Windows& windows)
        : request_(request), windows_(windows) {}

    /// For a picture that has not been started on in earnest; it shows where the others have gaps.
    void sendRough(TfImage image) {
        rough_ = std::move(image);
        send(rough_);
    }

    void offer(const Mosaic& mosaic) {
        if (request_.onDraft && Clock::now() >= due_) {
            send(mosaic.snapshotOver(rough_));
        }
    }

private:
    using Clock = std::chrono::steady_clock;

    void send(TfImage image) {
        ViewResult draft = describeWindows(request_, windows_);
        draft.image = std::move(image);
        request_.onDraft(std::move(draft));
        due_ = Clock::now() + std::chrono::milliseconds(250);
    }

    const ViewRequest& request_;
    Windows windows_;
    TfImage rough_;
    Clock::time_point due_ = Clock::now() + std::chrono::milliseconds(100);
};

/// A small fit is over in about the time that a draft of it would take to appear.
bool worthADraft(const Mosaic& mosaic, const FitOptions& options) {
    constexpr std::size_t typicalComponents = 100;
    constexpr int typicalIterations = 40;
    const double workPerCell = static_cast<double>(options.components.value_or(typicalComponents)) *
                               options.iterations.value_or(typicalIterations) *
                               (options.convergent ? 3 : 1);
    return workPerCell > 1000 && workPerCell * mosaic.cellsToFit() > 1e9;
}

ViewResult estimate(const ViewRequest& request, const Layout& layout, const Task& task) {
    const FitOptions options = resolveOptions(request.settings);
    Mosaic mosaic(request, layout, options);
    Drafts drafts(request, layout.windows());
    double done = 0;
    if (request.onDraft && worthADraft(mosaic, options)) {
        done = 0.15;
        Mosaic rough(request, layout, {.components = 24, .iterations = 5, .seed = options.seed});
        rough.build(task.slice(0, done), [&] { drafts.offer(rough); });
        drafts.sendRough(std::move(rough).take());
    }
    mosaic.build(task.slice(done, 1), [&] { drafts.offer(mosaic); });

    ViewResult result = describeWindows(request, layout.windows());
    describeFit(mosaic.tally(), options, result);
    result.image = std::move(mosaic).take();
    return result;
}

ViewResult compute(const ViewRequest& request, const Task& task) {
    const Windows windows = resolveWindows(request, {task.stop, {}, task.threads});
    const Layout layout(request.signal, request.region.freq, windows, task);
    const std::string& show = request.settings.text(setting::show);
    if (show == "estimate") {
        return estimate(request, layout, task);
    }
    const double windowS = show == "short-window" ? windows.shortS : windows.longS;
    ViewResult result = describeWindows(request, windows);
    result.summary = "input only: " + durationText(windowS, 2) + " window";
    result.image = inputImage(request, layout, windowS, task);
    return result;
}

} // namespace
} // namespace superres

ViewMethod superresMethod() {
    return {"superres", "Super-resolution",
            "An estimate that shows pulses and harmonics at once, made from a short-window and a "
            "long-window spectrogram.",
            superres::allSettings(), &superres::compute};
}

} // namespace chirpscope
