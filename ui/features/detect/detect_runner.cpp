#include "ui/features/detect/detect_runner.h"

#include "core/analysis/detect/fit_box.h"
#include "core/reports/detected_events.h"

#include <ranges>

namespace chirpscope::ui {
namespace {

/// Of the values that all the detectors share, those that `detector` takes.
Settings settingsFor(const DetectorInfo& detector, const Settings& shared) {
    Settings own;
    own.set(detect_setting::method, detector.key);
    for (const Setting* setting : detector.settings) {
        if (shared.isSet(*setting)) {
            own.set(*setting, shared.text(*setting));
        }
    }
    return own;
}

/// A candidate on which nobody has made a note, so that the next run may replace it.
bool isUnreviewed(const Event& event) {
    return event.candidateScore && event.extras.empty();
}

/// Takes out of `found` each that mostly coincides with one of `known`.
void dropKnown(std::vector<Event>& found, std::vector<Region> known, double nyquistHz) {
    const auto begin = [](const Region& box) { return box.time.low; };
    std::ranges::sort(known, {}, begin);
    std::erase_if(found, [&](const Event& event) {
        const Region box = event.box(nyquistHz);
        const auto first =
            std::ranges::lower_bound(known, box.time.low - box.time.size(), {}, begin);
        const auto last = std::ranges::upper_bound(known, box.time.high, {}, begin);
        return std::any_of(first, last, [&](const Region& other) {
            return other.freq.overlaps(box.freq) &&
                   2 * box.time.clippedTo(other.time).size() >
                       std::max(box.time.size(), other.time.size());
        });
    });
}

} // namespace

DetectRunner::DetectRunner(Workspace& workspace, QObject* parent)
    : QObject(parent), workspace_(workspace),
      job_(workspace.jobs, Lane::Background, tr("Detecting")),
      fitJob_(workspace.jobs, Lane::Foreground, tr("Fitting boxes")) {
    job_.onCancelled = [this] { setRunning(false); };
    job_.onFailure = [this](const QString& message) {
        setRunning(false);
        emit workspace_.noticed({.text = message});
    };
    connect(&workspace, &Workspace::recordingChanged, this, [this] {
        cancel();
        fitJob_.drop();
    });
}

const DetectorInfo& DetectRunner::chosen() const {
    const auto found = std::ranges::find(detectors(), settings()->text(detect_setting::method),
                                         &DetectorInfo::key);
    return found == detectors().end() ? detectors().front() : *found;
}

void DetectRunner::choose(Detector detector) {
    settings().set(Settings(*settings()).set(detect_setting::method, infoOf(detector).key));
}

void DetectRunner::setRunning(bool running) {
    running_ = running;
    emit runningChanged();
}

void DetectRunner::cancel() {
    job_.drop();
    setRunning(false);
}

void DetectRunner::run() {
    if (!workspace_.recording()) {
        return;
    }
    const Recording& recording = *workspace_.recording();
    const EventList& events = workspace_.events;
    const DetectorInfo& detector = chosen();
    DetectRequest request{.channel = workspace_.channel(),
                          .span = *viewOnly ? workspace_.view.region().time
                                            : workspace_.view.bounds().time};
    QStringList exampleIds;
    try {
        request.settings = DetectSettings::from(settingsFor(detector, *settings()));
        if (detector.detector == Detector::Template) {
            for (const int row : events.selectedRows()) {
                request.addExample(recording, events.at(row));
                exampleIds << events.at(row).id;
            }
        }
    } catch (const Error& error) {
        emit workspace_.noticed({.text = error.what()});
        return;
    }
    request.settings.threshold = 0; // the slider filters, with no new pass
    std::vector<Region> known;
    for (const Event& event : events.table().events) {
        if (event.channel == request.channel &&
            (!isUnreviewed(event) || exampleIds.contains(event.id))) {
            known.push_back(workspace_.boxOf(event));
        }
    }
    job_.start(
        [recording, request, known](const Task& task) {
            std::vector<Event> found = detectEvents(recording, {}, request, task);
            dropKnown(found, known, recording.info().sampleRate / 2);
            return found;
        },
        [this, &detector, span = request.span, channel = request.channel,
         exampleIds](std::vector<Event> found) {
            enter(std::move(found), detector, {channel, span, exampleIds});
            setRunning(false);
        });
    setRunning(true);
}

void DetectRunner::enter(std::vector<Event> found, const DetectorInfo& detector,
                         const Searched& searched) {
    EventList& events = workspace_.events;
    if (found.empty()) {
        emit workspace_.noticed({Notice::Kind::Warning, tr("The detector found nothing new.")});
        return;
    }
    std::vector<int> outdated;
    for (int row = 0; row < events.size(); ++row) {
        const Event& event = events.at(row);
        if (isUnreviewed(event) && event.channel == searched.channel &&
            searched.span.contains(event.time.centre()) &&
            !searched.exampleIds.contains(event.id)) {
            outdated.push_back(row);
        }
    }
    if (lastRun_ != &detector || events.threshold() == EventList::noThreshold) {
        events.setThreshold(detector.usualThreshold);
    }
    lastRun_ = &detector;
    const auto shown =
        std::ranges::count_if(found, [&](const Event& event) { return !events.isHidden(event); });
    const QString what = tr("Detect Calls");
    events.history().beginMacro(what);
    events.remove(outdated, what);
    events.addCandidates(std::move(found), what);
    events.history().endMacro();
    // Rows have moved. The examples stay selected, ready for another try.
    std::vector<int> examples;
    for (int row = 0; row < events.size(); ++row) {
        if (searched.exampleIds.contains(events.at(row).id)) {
            examples.push_back(row);
        }
    }
    if (!examples.empty()) {
        events.select(examples, examples.front());
    }
    emit workspace_.succeeded(
        tr("Candidates above the threshold: %1. A accepts one, and R rejects it.").arg(shown));
}

void DetectRunner::fitSelected() {
    const EventList& events = workspace_.events;
    EventList::Rows loose;
    for (const int row : events.selectedRows()) {
        loose.emplace(row, events.at(row));
    }
    if (loose.empty() || !workspace_.recording()) {
        return;
    }
    using Fits = std::vector<std::pair<int, std::optional<Region>>>;
    fitJob_.start(
        [recording = *workspace_.recording(), loose](const Task& task) {
            Fits fits;
            for (const int row : std::views::keys(loose)) {
                fits.emplace_back(row, std::nullopt);
            }
            parallelFor(fits.size(), task, [&](std::size_t i) {
                const Event& event = loose.at(fits[i].first);
                fits[i].second = fitBox(*recording.channel(event.channel),
                                        event.box(recording.info().sampleRate / 2),
                                        fits.size() == 1 ? task : task.inner());
            });
            return fits;
        },
        [this, loose](const Fits& fits) {
            EventList& now = workspace_.events;
            EventList::Rows fitted;
            for (const auto& [row, box] : fits) {
                // One that was edited meanwhile stays as the user left it.
                if (box && row < now.size() && now.at(row) == loose.at(row)) {
                    fitted.emplace(row, now.at(row)).first->second.setBox(*box);
                }
            }
            now.replace(std::move(fitted), tr("Fit Box to the Sound"));
            const auto empty =
                std::ranges::count_if(fits, [](const auto& fit) { return !fit.second; });
            if (empty > 0) {
                emit workspace_.noticed(
                    {Notice::Kind::Warning,
                     fits.size() == 1
                         ? tr("Nothing in the box stands above the background, so it is unchanged.")
                         : tr("Nothing stands above the background in %1 of the boxes, so they are "
                              "unchanged.")
                               .arg(empty)});
            }
        });
}

} // namespace chirpscope::ui
