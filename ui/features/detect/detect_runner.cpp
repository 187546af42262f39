#include "ui/features/detect/detect_runner.h"

#include "core/analysis/detect/fit_box.h"
#include "core/document/event_edits.h"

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

} // namespace

DetectRunner::DetectRunner(Workspace& workspace, QObject* parent)
    : QObject(parent), workspace_(workspace),
      job_(workspace.jobs, Lane::Background, tr("Detecting")),
      fitJob_(workspace.jobs, Lane::Foreground, tr("Fitting boxes")) {
    job_.onCancelled = [this] { emit runningChanged(); };
    job_.onFailure = [this](const QString& message) {
        emit runningChanged();
        emit workspace_.noticed({.text = message});
    };
    connect(&workspace.document, &Document::changed, this, [this](const DocumentChange& change) {
        if (change.isNew) {
            learned_.reset();
            workspace_.sought.set({});
            cancel();
        }
        if (change.changesList()) {
            fitJob_.drop();
        }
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

void DetectRunner::cancel() {
    job_.drop();
    emit runningChanged();
}

std::vector<int> DetectRunner::exampleRows() const {
    std::vector<int> rows = workspace_.events.selectedRows();
    std::erase_if(rows, [this](int row) { return isUnreviewed(workspace_.events.at(row)); });
    return rows;
}

void DetectRunner::findMoreLikeSelected() {
    Sought like;
    for (const int row : workspace_.events.selectedRows()) {
        const EventRef ref = workspace_.events.refAt(row);
        if (!like.labels.contains(ref.event.label)) {
            like.labels << ref.event.label;
        }
        if (ref.event.label.isEmpty()) {
            like.unlabelled.emplace(workspace_.events.project().recordings[ref.recording].path,
                                    ref.event.id);
        }
    }
    like.labels.sort();
    workspace_.modelPath.set({});
    workspace_.sought.set(like);
    choose(Detector::Learned);
    run();
}

bool DetectRunner::hasExamples() const {
    if (chosen().detector == Detector::Template) {
        return !exampleRows().empty();
    }
    return !workspace_.modelPath->isEmpty() ||
           std::ranges::any_of(workspace_.document.project().recordings, [this](const auto& file) {
               return std::ranges::any_of(file.events, [&](const Event& event) {
                   return workspace_.sought->isExample(file, event);
               });
           });
}

void DetectRunner::run() {
    if (!workspace_.recording()) {
        return;
    }
    const DetectorInfo& detector = chosen();
    Search search;
    search.project = workspace_.document.snapshot();
    search.audio = workspace_.audio();
    search.request.channel = workspace_.channel();
    if (*where != Where::Project) {
        search.shown = workspace_.recording();
        search.sequence = workspace_.sequence();
        search.request.span =
            *where == Where::View ? workspace_.view.region().time : workspace_.view.bounds().time;
    }
    try {
        search.request.settings = DetectSettings::from(settingsFor(detector, *settings()));
    } catch (const Error& error) {
        emit workspace_.noticed({.text = error.what()});
        return;
    }
    search.request.settings.threshold = 0; // the slider filters, with no new pass
    if (detector.takesExamples() && !hasExamples()) {
        emit workspace_.noticed(
            {Notice::Kind::Warning, tr("There is no example yet. Box a call. A candidate is not "
                                       "used as an example until you accept it, with A.")});
        return;
    }
    search.modelPath = *workspace_.modelPath;
    search.sought = *workspace_.sought;
    if (detector.detector == Detector::Template) {
        for (const int row : exampleRows()) {
            const EventRef ref = workspace_.events.refAt(row);
            search.examples.emplace_back(ref.recording, ref.event);
        }
    }
    job_.title = search.shown ? tr("Detecting") : tr("Detecting in every recording");
    job_.start([search](const Task& task) { return search.run(task); },
               [this, search, &detector](Findings findings) {
                   enter(search, std::move(findings), detector);
                   emit runningChanged();
               });
    emit runningChanged();
}

void DetectRunner::enter(const Search& search, Findings findings, const DetectorInfo& detector) {
    EventList& events = workspace_.events;
    const bool anew = lastRun_ != &detector || events.threshold() == EventList::noThreshold;
    const double threshold = anew ? detector.usualThreshold : events.threshold();
    learned_ = findings.model ? findings.model : learned_;
    std::vector<double> scores;
    workspace_.document.edit(tr("Detect Calls"),
                             [&](Project& project) { scores = search.enter(findings, project); });
    if (scores.empty()) {
        emit workspace_.noticed({Notice::Kind::Warning, tr("The detector found nothing new.")});
    } else {
        lastRun_ = &detector;
        events.setThreshold(threshold);
        if (!search.shown && workspace_.document.project().recordings.size() > 1) {
            events.setListsAll(true);
        }
        emit workspace_.succeeded(
            tr("Candidates above the threshold: %1. A accepts one, and R rejects it.")
                .arg(std::ranges::count_if(scores,
                                           [&](double score) { return score >= threshold; })));
    }
    if (const QStringList& failures = findings.failures; !failures.empty()) {
        emit workspace_.noticed({Notice::Kind::Warning,
                                 tr("%1 of %2 recordings were not searched. %3")
                                     .arg(failures.size())
                                     .arg(search.project->recordings.size())
                                     .arg(failures.front()),
                                 failures.size() > 1 ? failures : QStringList()});
    }
}

void DetectRunner::fitSelected() {
    struct Fit {
        std::size_t recording;
        int place;
        Event loose;
        std::optional<Region> box{};
    };
    const EventList& events = workspace_.events;
    std::vector<Fit> wanted;
    for (const int row : events.selectedRows()) {
        const EventRef ref = events.refAt(row);
        wanted.push_back({ref.recording, row - events.rowOf(ref.recording, 0), ref.event});
    }
    if (wanted.empty()) {
        return;
    }
    fitJob_.start(
        [project = workspace_.document.snapshot(), audio = workspace_.audio(),
         wanted](const Task& task) {
            std::vector<Fit> fits = wanted;
            parallelFor(fits.size(), task, [&](std::size_t i) {
                const Event& event = fits[i].loose;
                const Recording sound = audio->under(*project, fits[i].recording, event.time, task);
                fits[i].box =
                    fitBox(*sound.channel(event.channel), event.box(sound.info().sampleRate / 2),
                           fits.size() == 1 ? task : task.inner());
            });
            return fits;
        },
        [this](const std::vector<Fit>& fits) {
            const auto shrink = [&](Project& project) {
                for (const Fit& fit : fits) {
                    SharedList<Event>& own = project.recordings[fit.recording].events;
                    // One that was edited meanwhile stays as the user left it.
                    if (fit.box && fit.place < std::ssize(own) && own[fit.place] == fit.loose) {
                        own.edit()[fit.place].setBox(*fit.box);
                    }
                }
            };
            workspace_.document.edit(tr("Fit Box to the Sound"), shrink,
                                     Document::Select::NewEvents);
            const auto empty = std::ranges::count_if(fits, [](const Fit& fit) { return !fit.box; });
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
