#include "ui/features/detect/peak_inspector.h"

#include "core/dsp/statistics.h"
#include "core/dsp/stft_settings.h"

namespace chirpscope::ui {
namespace {

SlopeHistograms histogramsOf(std::vector<double> noise, std::vector<double> focus) {
    constexpr std::size_t bars = 48;
    std::optional<Interval> range;
    for (std::vector<double>* slopes : {&noise, &focus}) {
        if (!slopes->empty()) {
            const Interval own{quantileOf<double>(*slopes, 0.002),
                               quantileOf<double>(*slopes, 0.998)};
            const Interval other = range.value_or(own);
            range = {std::min(own.low, other.low), std::max(own.high, other.high)};
        }
    }
    if (!range || range->size() <= 0) {
        return {};
    }
    const Grid grid{range->low, range->size() / (bars - 1), bars};
    const auto shares = [&](const std::vector<double>& slopes) {
        std::vector<double> result(bars);
        for (const double slope : slopes) {
            if (grid.extent().contains(slope)) {
                result[grid.nearest(slope)] += 1 / static_cast<double>(slopes.size());
            }
        }
        return result;
    };
    return {grid, shares(noise), shares(focus)};
}

} // namespace

PeakInspector::PeakInspector(Workspace& workspace, QObject* parent)
    : QObject(parent), workspace_(workspace), peakJob_(workspace.jobs, Lane::Interactive),
      histogramJob_(workspace.jobs, Lane::Foreground) {
    histogramJob_.delayMs = 60;
    values().watch(this, [this] { updateSettings(); });
    workspace.spectrogramSettings().watch(this, [this] { updateSettings(); });
    workspace.automatic.watch(this, [this] { updateSettings(); });
    const auto startOver = [this] {
        histograms_ = {};
        inspect();
        countSlopes();
    };
    settings.watch(this, startOver);
    approach.watch(this, startOver);
    connect(&workspace.focus, &RegionModel::changed, this, &PeakInspector::countSlopes);
    connect(&workspace, &Workspace::signalChanged, this, [this] {
        peakJob_.drop();
        histogramJob_.drop();
        point_.reset();
        inspection_.reset();
        histograms_ = {};
        emit changed();
    });
    updateSettings();
}

void PeakInspector::updateSettings() {
    try {
        const Settings& shown = *workspace_.spectrogramSettings();
        settings.set(PeakSettings::from(*values(), fixesWindowSize(shown)
                                                       ? resolveStft(shown).windowSize
                                                       : workspace_.automatic->windowSize));
    } catch (const SettingError& error) { // the forms refuse these, but a project file may not
        emit workspace_.noticed({.text = error.what()});
    }
}

void PeakInspector::pointAt(double time, double hertz, double reachHz) {
    const bool first = !point_;
    point_ = {time, hertz, reachHz};
    inspect();
    if (first) {
        countSlopes();
    }
}

void PeakInspector::inspect() {
    if (!point_ || !workspace_.signal()) {
        return;
    }
    peakJob_.start(
        [signal = workspace_.signal(), at = *point_, how = *settings,
         which = *approach](const Task&) {
            return inspectPeak(*signal, at.time, at.hertz, at.reachHz, how, which);
        },
        [this](std::optional<PeakInspection> result) {
            inspection_ = std::move(result);
            emit changed();
        });
}

void PeakInspector::countSlopes() {
    if (!point_ || !workspace_.signal()) {
        return;
    }
    histogramJob_.start(
        [signal = workspace_.signal(), focus = workspace_.focus.region(), how = *settings,
         which = *approach](const Task& task) {
            return histogramsOf(noiseSlopes(how.stft, which)->slopes,
                                slopesWithin(*signal, focus, how, which, task));
        },
        [this](SlopeHistograms result) {
            histograms_ = std::move(result);
            emit changed();
        });
}

} // namespace chirpscope::ui
