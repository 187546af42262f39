#include "core/views/superres/settings.h"

#include "core/base/error.h"
#include "core/base/number_text.h"
#include "core/views/superres/auto_windows.h"

#include <cmath>

namespace chirpscope::superres {

namespace setting {

using Kind = Setting::Kind;
using Place = Setting::Place;

const Setting show{.key = "show",
                   .title = "Show",
                   .kind = Kind::Choice,
                   .fallback = "estimate",
                   .choices = {"estimate", "confirmed", "short-window", "long-window"},
                   .help =
                       "The estimate; only the detail that stands clear of the noise and that "
                       "other windows confirm; or the spectrogram under one of the two windows."};
const Setting shortWindow{
    .key = "short-window",
    .title = "Short window",
    .unit = "s",
    .limits = {1e-6, 100},
    .help = "Sets the detail in time. Make it no longer than the gap between pulses."};
const Setting longWindow{
    .key = "long-window",
    .title = "Long window",
    .unit = "s",
    .limits = {2e-6, 1000},
    .help = "Sets the detail in frequency. The pitch should hold steady for about this long."};
const Setting step{.key = "step",
                   .title = "Step",
                   .unit = "s",
                   .limits = {1e-7, 100},
                   .place = Place::Expert,
                   .help = "The time from one frame to the next; at most the short window."};
const Setting components{
    .key = "components",
    .title = "Components",
    .kind = Kind::Integer,
    .limits = {1, 1000},
    .place = Place::Expert,
    .help = "How many spectra, each with its own envelope, model a block of eight long windows."};
const Setting iterations{.key = "iterations",
                         .title = "Iterations",
                         .kind = Kind::Integer,
                         .limits = {1, 100000},
                         .place = Place::Expert,
                         .help = "Rounds of fitting. Left automatic, smooth takes 3, and the "
                                 "others stop when the fit no longer improves."};
const Setting solver{.key = "solver",
                     .title = "Solver",
                     .kind = Kind::Choice,
                     .choices = {"smooth", "coupled", "convergent"},
                     .help = "Smooth keeps sweeps whole and leaves noise plain. Coupled is the "
                             "published method, and convergent a closer fit of its model. "
                             "Automatic is smooth until you set a window or another number here."};
const Setting seed{
    .key = "seed",
    .title = "Seed",
    .kind = Kind::Integer,
    .limits = {0, 4294967295.0},
    .place = Place::Expert,
    .help = "Picks the first guess of the coupled and convergent solvers; 1 if not set."};

} // namespace setting

namespace {

// Beyond these a block would take too much memory.
constexpr double mostStepsPerWindow = 2048;
constexpr double mostResolvedBins = 16384;
constexpr double largestRatio = 256;
constexpr double mostShortCellsPerWindow = 1e6;

constexpr double leeway = 1 + 1e-9;

/// Fills in the windows that are not set, keeping them in proportion to those that are.
Windows chooseWindows(const ViewRequest& request, const Task& task) {
    const auto shortS = request.settings.number(setting::shortWindow);
    const auto longS = request.settings.number(setting::longWindow);
    if (shortS && longS) {
        return {*shortS, *longS};
    }
    const double leastShort = std::max(leastWindowSamples / request.signal.sampleRate(),
                                       request.settings.number(setting::step).value_or(0));
    const Windows best = autoWindows(request.signal, request.region, task);
    if (longS) {
        return {std::max(leastShort, std::clamp(best.shortS, *longS / 16, *longS / 4)), *longS};
    }
    const double chosen = shortS.value_or(std::max(leastShort, best.shortS));
    const double fitting =
        std::min(std::clamp(best.longS, 4 * chosen, 16 * chosen), request.region.time.size());
    return {chosen, std::max(2 * chosen, fitting)};
}

/// A quarter of the short window follows its envelope; a short focus gets more, to look smooth.
double chooseStep(const Windows& windows, double duration, bool smooth) {
    const double length = duration / windows.shortS;
    const double perWindow =
        smooth ? (length < 64 ? 2 : 1) * smoothStepsPerWindow : (length < 256 ? 8 : 4);
    return windows.shortS / perWindow;
}

/// Whether the settings ask for a plain spectrogram under one of the windows.
bool showsAnInput(const Settings& settings) {
    return settings.text(setting::show).ends_with("-window");
}

void require(bool condition, const std::string& message) {
    if (!condition) {
        throw SettingError(message);
    }
}

} // namespace

SettingList allSettings() {
    return {&setting::show, &setting::shortWindow, &setting::longWindow, &setting::solver,
            &setting::step, &setting::components,  &setting::iterations, &setting::seed};
}

bool wantsSmooth(const Settings& settings) {
    if (showsAnInput(settings)) {
        return false;
    }
    if (settings.isSet(setting::solver)) {
        return settings.text(setting::solver) == "smooth";
    }
    const SettingList published{&setting::shortWindow, &setting::longWindow, &setting::step,
                                &setting::components,  &setting::iterations, &setting::seed};
    return std::ranges::none_of(published,
                                [&](const Setting* one) { return settings.isSet(*one); });
}

Windows resolveWindows(const ViewRequest& request, const Task& task) {
    const double duration = request.region.time.size();
    const bool smooth = wantsSmooth(request.settings);
    Windows windows = chooseWindows(request, task);
    windows.stepS =
        request.settings.number(setting::step).value_or(chooseStep(windows, duration, smooth));

    const std::string shortText = "short window (" + durationText(windows.shortS) + ")";
    const std::string longText = "long window (" + durationText(windows.longS) + ")";
    const std::string stepText = "step (" + durationText(windows.stepS) + ")";
    require(windows.shortS < windows.longS,
            "The " + shortText + " must be shorter than the " + longText + ".");
    require(windows.shortS * request.signal.sampleRate() * leeway >= leastWindowSamples,
            "The " + shortText + " must hold at least " + exactText(leastWindowSamples) +
                " samples.");
    require(windows.stepS <= windows.shortS * leeway,
            "The " + stepText + " must not be longer than the " + shortText + ".");
    if (windows.longS > duration * leeway) {
        throw Error("The span (" + durationText(duration) + ") is shorter than the " + longText +
                    ". Choose a longer span or shorter windows.");
    }
    require(windows.longS <= largestRatio * windows.shortS * leeway,
            "The " + longText + " must be at most " + exactText(largestRatio) + " times the " +
                shortText + ".");
    require(windows.longS <= mostStepsPerWindow * windows.stepS * leeway,
            "The " + stepText + " must be at least 1/" + exactText(mostStepsPerWindow) +
                " of the " + longText + ".");
    require(windows.longS * request.region.freq.size() <= mostResolvedBins,
            "The " + longText + " gives more than " + exactText(mostResolvedBins) +
                " bins. Choose a shorter window or a narrower band.");
    require(windows.shortS * request.region.freq.size() * windows.longS / windows.stepS <=
                mostShortCellsPerWindow,
            "The " + stepText + " is too small for windows this long and a band this wide.");
    if (smooth) {
        require(leastSmoothRatio * windows.shortS <= windows.longS * leeway,
                "For the smooth solver, the " + longText + " must be at least " +
                    exactText(leastSmoothRatio) + " times the " + shortText + ".");
        require(4 * windows.stepS <= windows.shortS * leeway,
                "For the smooth solver, the " + stepText + " must be at most 1/4 of the " +
                    shortText + ".");
    }
    return windows;
}

FitOptions resolveOptions(const Settings& settings) {
    FitOptions options{.convergent = settings.text(setting::solver) == "convergent",
                       .seed =
                           static_cast<std::uint64_t>(settings.number(setting::seed).value_or(1))};
    if (const auto count = settings.number(setting::components)) {
        options.components = static_cast<std::size_t>(*count);
    }
    if (const auto count = settings.number(setting::iterations)) {
        options.iterations = static_cast<int>(*count);
    }
    return options;
}

} // namespace chirpscope::superres
