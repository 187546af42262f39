#include "core/views/superres/superres_view.h"

#include "core/base/number_text.h"
#include "core/views/superres/confirmation.h"
#include "core/views/superres/mosaic.h"
#include "core/views/superres/settings.h"
#include "core/views/superres/smooth_estimate.h"

#include <chrono>
#include <cmath>

namespace chirpscope {
namespace superres {
namespace {

/// Below this share of either input, the picture gets a warning.
constexpr double leastExplained = 0.85;
/// A model that keeps more than this share of a blank picture's misfit has found little to model.
/// Real calls keep under 0.14, and white noise over 0.21.
constexpr double mostMisfitKept = 0.18;
/// Few peaks of noise alone reach this many times its level, which is 17 dB.
constexpr float leastClearPeak = 50;
/// A check that leaves less of the power than this gets a warning.
constexpr double leastConfirmed = 0.5;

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

/// The estimate draws a tone no wider than the long window does, and a click no wider than the
/// short one, if they stand clear of the noise. The tests check that for each solver.
Resolution resolutionBetween(double shortS, double longS) {
    const auto under = [](double windowS) { return Resolution::of(Window::Hann, windowS); };
    return {under(longS).hertz, under(shortS).seconds};
}

ViewResult describeWindows(const ViewRequest& request, const Windows& windows) {
    return {.summary = windowsText(windows),
            .details = {{"show", request.settings.text(setting::show)},
                        {"short_window_s", windows.shortS},
                        {"long_window_s", windows.longS},
                        {"step_s", windows.stepS}},
            .resolution = resolutionBetween(windows.shortS, windows.longS)};
}

/// Returns whether there was any sound.
bool describeFit(const Tally& tally, const std::string& solver, std::uint64_t seed,
                 ViewResult& result) {
    const Fit& fit = tally.fit;
    result.details.insert({{"solver", solver},
                           {"components", static_cast<double>(tally.mostComponents)},
                           {"iterations", static_cast<double>(tally.mostIterations)},
                           {"seed", static_cast<double>(seed)},
                           {"blocks", static_cast<double>(tally.blocks)},
                           {"input_cells", static_cast<double>(tally.inputCells)}});
    if (fit.longWindow.inputSum == 0) {
        result.summary = "silence";
        result.warnings.emplace_back("There is no sound in this span and band.");
        return false;
    }
    result.details.insert({{"misfit_nats", fit.nats()},
                           {"explained_short_window", fit.shortWindow.explained()},
                           {"explained_long_window", fit.longWindow.explained()}});
    return true;
}

void judgeModel(const Tally& tally, ViewResult& result) {
    const Fit& fit = tally.fit;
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

    void offer(const PooledImage& image) {
        if (request_.onDraft && Clock::now() >= due_) {
            send(image.snapshot());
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

ViewResult publishedView(const ViewRequest& request, const Windows& windows, const Task& task) {
    const Layout layout(request.signal, request.region.freq, windows, task);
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
    if (describeFit(mosaic.tally(), options.convergent ? "convergent" : "coupled", options.seed,
                    result)) {
        judgeModel(mosaic.tally(), result);
    }
    // Its bins are coarse, and a tone that falls between two of them is drawn this much wider.
    constexpr double betweenBins = 1.3;
    result.resolution->hertz *= betweenBins;
    result.image = std::move(mosaic).take();
    return result;
}

ViewResult smoothView(const ViewRequest& request, const Windows& windows, const Task& task) {
    Drafts drafts(request, windows);
    const FitOptions set = resolveOptions(request.settings);
    Deconvolution::Options options;
    options.iterations = set.iterations.value_or(options.iterations);
    SmoothEstimate estimate = smoothEstimate(
        request, windows, options, task, [&](const PooledImage& image) { drafts.offer(image); });
    ViewResult result = describeWindows(request, windows);
    if (describeFit(estimate.tally, "smooth", set.seed, result)) {
        result.details["peak_over_noise_db"] =
            10 * std::log10(std::max(1.0F, estimate.peakOverNoise));
        if (estimate.peakOverNoise < leastClearPeak) {
            result.resolution =
                Resolution::of(Window::Hann, std::sqrt(windows.shortS * windows.longS));
            result.warnings.emplace_back("Nothing in this span and band stands well clear of the "
                                         "noise, so there is little to sharpen.");
        }
    }
    if (set.components || request.settings.isSet(setting::seed)) {
        result.warnings.emplace_back(
            "The smooth solver has no components and no seed, so those settings do nothing.");
    }
    result.image = std::move(estimate.image);
    return result;
}

void confirm(const ViewRequest& request, const Windows& windows, const Task& task,
             ViewResult& result) {
    if (!result.details.contains("misfit_nats")) { // silence
        return;
    }
    const double share = keepConfirmed(result.image, request, windows, task);
    result.details["confirmed_share"] = share;
    result.summary = percentText(share) + " confirmed, " + windowsText(windows);
    if (share < leastConfirmed) {
        result.warnings.push_back(
            "Only " + percentText(share) +
            " of the estimate's power is confirmed. The rest, dimmed by the check, is "
            "noise or changes with the windows.");
    }
}

ViewResult compute(const ViewRequest& request, const Task& task) {
    const Windows windows = resolveWindows(request, {task.stop, {}, task.threads});
    const std::string& show = request.settings.text(setting::show);
    const auto estimate = wantsSmooth(request.settings) ? smoothView : publishedView;
    if (show == "estimate") {
        return estimate(request, windows, task);
    }
    if (show == "confirmed") {
        ViewResult result = estimate(request, windows, task.slice(0, 0.4));
        confirm(request, windows, task.slice(0.4, 1), result);
        return result;
    }
    const Layout layout(request.signal, request.region.freq, windows, task);
    const double windowS = show == "short-window" ? windows.shortS : windows.longS;
    ViewResult result = describeWindows(request, windows);
    result.summary = "input only: " + durationText(windowS, 2) + " window";
    result.resolution = Resolution::of(Window::Hann, windowS);
    result.image = inputImage(request, layout, windowS, task);
    return result;
}

} // namespace
} // namespace superres

ViewMethod superresMethod() {
    return {"superres",
            "Super-resolution",
            "An estimate that shows pulses and harmonics at once, made from a short-window and a "
            "long-window spectrogram.",
            superres::allSettings(),
            &superres::compute,
            ViewCheck{&superres::setting::show, "confirmed",
                      "Dims whatever may be false. What stays bright is clear of the noise, and is "
                      "drawn in the same place with shorter and with longer windows."},
            {{"Coupled PLCA",
              "Super-resolution as Nam and others (2010) published it, by coupled probabilistic "
              "latent component analysis.",
              &superres::setting::solver, "coupled", [](const Settings& settings) {
                  return !superres::wantsSmooth(settings) &&
                         settings.text(superres::setting::solver) != "convergent";
              }}}};
}

} // namespace chirpscope
