#include "ui/features/detect/detect_runner.h"

#include "core/analysis/detect/fit_box.h"
#include "core/base/number_text.h"
#include "core/document/event_edits.h"

namespace chirpscope::ui {

bool Wanted::passesOver(const ProjectRecording& recording, const Event& event) const {
    return event.label.isEmpty() && !unlabelled.empty() && !wasDetected(event) &&
           !unlabelled.contains({recording.path, event.id});
}

DetectRunner::DetectRunner(Workspace& workspace, QObject* parent)
    : QObject(parent), workspace_(workspace),
      job_(workspace.jobs, Lane::Background, tr("Finding calls")),
      fitJob_(workspace.jobs, Lane::Foreground, tr("Fitting boxes")) {
    job_.onCancelled = [this] { emit runningChanged(); };
    job_.onFailure = [this](const QString& message) {
        emit runningChanged();
        emit workspace_.noticed({.text = message});
    };
    workspace.recipeOptions[Analysis::Detect] = [this](Recipe& recipe) {
        recipe.settings.set(detect_setting::method, chosen().key);
        if (chosen().detector == Detector::Learned && wanted->modelPath.isEmpty()) {
            recipe.set("--only", wanted->sought.labels);
        } else if (chosen().detector == Detector::Learned) {
            recipe.set("--model", QStringList{wanted->modelPath});
        }
    };
    wanted.watch(this, [this] { emit workspace_.settingsChanged(); });
    workspace.labels().watch(this, [this] { followRenamedLabels(); });
    connect(&workspace, &Workspace::presetApplied, this, &DetectRunner::followPreset);
    connect(&workspace.document, &Document::changed, this, [this](const DocumentChange& change) {
        if (change.isNew) {
            learned_.reset();

            cancel();
        }
        if (change.changesList()) {
            fitJob_.drop();
        }
    });
}

void DetectRunner::followPreset(const Preset& before) {
    if (settings()->band(detect_setting::band) != before.band) {
        return; // the user has typed a band of their own
    }
    const std::optional<Interval> band = workspace_.preset->band;
    settings().set(Settings(*settings())
                       .set(detect_setting::band,
                            band ? roundedText(band->low, 9) + ':' + roundedText(band->high, 9)
                                 : std::string()));
}

void DetectRunner::followRenamedLabels() {
    QStringList names;
    std::ranges::transform(*workspace_.labels(), std::back_inserter(names), &Label::name);
    const QStringList before = std::exchange(labelNames_, names);
    Wanted renamed = *wanted;
    for (QString& label : renamed.sought.labels) {
        // A renamed label keeps its place in the list.
        const qsizetype place = before.indexOf(label);
        if (place >= 0 && names.size() == before.size() && !names.contains(label) &&
            !before.contains(names[place])) {
            label = names[place];
        }
    }
    wanted.set(renamed);
}

const DetectorInfo& DetectRunner::chosen() const {
    // The command line starts with another, but this one serves most people best.
    return settings()->isSet(detect_setting::method)
               ? *std::ranges::find(detectors(), settings()->text(detect_setting::method),
                                    &DetectorInfo::key)
               : infoOf(Detector::Learned);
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
    std::erase_if(rows, [this](int row) { return !Sought().isExample(workspace_.events.at(row)); });
    return rows;
}

void DetectRunner::findMoreLikeSelected() {
    Wanted like;
    for (const int row : workspace_.events.selectedRows()) {
        const EventRef ref = workspace_.events.refAt(row);
        if (!like.sought.labels.contains(ref.event.label)) {
            like.sought.labels << ref.event.label;
        }
        if (ref.event.label.isEmpty()) {
            like.unlabelled.emplace(workspace_.events.project().recordings[ref.recording].path,
                                    ref.event.id);
        }
    }
    like.sought.labels.sort();
    wanted.set(like);
    choose(Detector::Learned);
    run();
}

bool DetectRunner::hasExamples() const {
    if (chosen().detector == Detector::Template) {
        return !exampleRows().empty();
    }
    return !wanted->modelPath.isEmpty() ||
           std::ranges::any_of(workspace_.document.project().recordings, [this](const auto& file) {
               return std::ranges::any_of(
                   file.events, [&](const Event& event) { return wanted->isExample(file, event); });
           });
}

Project DetectRunner::examples() const {
    Project project = workspace_.document.project();
    if (chosen().detector == Detector::Template) {
        for (ProjectRecording& recording : project.recordings) {
            recording.events = {};
        }
        for (const int row : exampleRows()) {
            const EventRef ref = workspace_.events.refAt(row);
            project.recordings[ref.recording].events.edit().push_back(ref.event);
        }
    } else if (!wanted->unlabelled.empty()) {
        for (ProjectRecording& recording : project.recordings) {
            std::erase_if(recording.events.edit(),
                          [&](const Event& event) { return wanted->passesOver(recording, event); });
        }
    }
    return project;
}

void DetectRunner::run() {
    if (!workspace_.recording()) {
        return;
    }
    const DetectorInfo& detector = chosen();
    Search search;
    search.project = workspace_.document.snapshot();
    search.audio = workspace_.audio();
    try {
        search.recipe = workspace_.recipeOf(Analysis::Detect);
        search.recipe.check();
    } catch (const Error& error) {
        emit workspace_.noticed({.text = error.what()});
        return;
    }
    search.recipe.settings.set(detect_setting::threshold,
                               0.0); // the slider filters, with no new pass
    search.recipe.set("--channel", workspace_.channel());
    if (*where != Where::Project) {
        search.shown = workspace_.recording();
        search.sequence = workspace_.sequence();
        const Interval span =
            *where == Where::View ? workspace_.view.region().time : workspace_.view.bounds().time;
        search.recipe.set("--start", span.low).set("--end", span.high);
    }
    if (detector.takesExamples() && !hasExamples()) {
        emit workspace_.noticed(
            {Notice::Kind::Warning, tr("There is no example yet. Box a call. A candidate is not "
                                       "used as an example until you accept it, with A.")});
        return;
    }
    search.examples = examples();
    job_.title = search.shown ? tr("Finding calls") : tr("Finding calls in every recording");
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
    workspace_.document.edit(tr("Find Calls"),
                             [&](Project& project) { scores = search.enter(findings, project); });
    if (scores.empty()) {
        emit workspace_.noticed({Notice::Kind::Warning, tr("The detector found nothing new.")});
    } else {
        lastRun_ = &detector;
        events.setThreshold(threshold);
        if (!search.shown && workspace_.document.project().recordings.size() > 1) {
            events.setListsAll(true);
        }
        const auto count =
            std::ranges::count_if(scores, [&](double score) { return score >= threshold; });
        if (count > 0) {
            emit workspace_.succeeded(
                tr("Candidates above the threshold: %1. A accepts one, and R rejects it.")
                    .arg(count));
        }
        emit found(count, std::ranges::min(scores));
    }
    // Review goes on to the recording of the first candidate, and these must not go with the last.
    const auto warn = [this](const QString& text, const QStringList& details) {
        Notice notice{Notice::Kind::Warning, text, details};
        notice.isAboutProject = true;
        emit workspace_.noticed(notice);
    };
    if (!findings.warnings.empty()) {
        warn(findings.warnings.front(), findings.warnings.mid(1));
    }
    if (const QStringList& failures = findings.failures; !failures.empty()) {
        warn(tr("%1 of %2 recordings were not searched. %3")
                 .arg(failures.size())
                 .arg(search.project->recordings.size())
                 .arg(failures.front()),
             failures.size() > 1 ? failures : QStringList());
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
    std::vector<Fit> chosenBoxes;
    for (const int row : events.selectedRows()) {
        const EventRef ref = events.refAt(row);
        chosenBoxes.push_back({ref.recording, row - events.rowOf(ref.recording, 0), ref.event});
    }
    if (chosenBoxes.empty()) {
        return;
    }
    fitJob_.start(
        [project = workspace_.document.snapshot(), audio = workspace_.audio(),
         chosenBoxes](const Task& task) {
            std::vector<Fit> fits = chosenBoxes;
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
