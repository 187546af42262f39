#include "ui/features/detect/label_suggester.h"

#include "core/document/event_edits.h"
#include "core/operations/detect.h"

namespace chirpscope::ui {

LabelSuggester::LabelSuggester(Workspace& workspace, QObject* parent)
    : QObject(parent), workspace_(workspace),
      job_(workspace.jobs, Lane::Background, tr("Suggesting labels")) {
    connect(&workspace.document, &Document::changed, this, [this](const DocumentChange& change) {
        if (change.changesList()) {
            job_.drop();
        }
    });
}

void LabelSuggester::suggest() {
    const EventList& events = workspace_.events;
    std::vector<Suggestion> wanted;
    events.forEach([&](int row, const EventRef& ref) {
        if (ref.event.label.isEmpty() && !events.isHidden(ref.event)) {
            Suggestion& one = wanted.emplace_back();
            one.recording = ref.recording;
            one.event = ref.event;
            one.place = row - events.rowOf(ref.recording, 0);
        }
    });
    if (wanted.empty() || events.labels().isEmpty()) {
        emit workspace_.noticed(
            {Notice::Kind::Warning, wanted.empty() ? tr("Every listed event has a label.")
                                                   : tr("Label a few events of each kind first.")});
        return;
    }
    Recipe recipe{Analysis::Detect};
    recipe.settings.set(detect_setting::method, infoOf(Detector::Learned).key);
    recipe.set("--only", events.labels());
    job_.start(
        [project = workspace_.document.snapshot(), audio = workspace_.audio(), recipe,
         wanted](const Task& task) {
            const auto model =
                prepareDetector(*project, recipe, audio, task.slice(0, 0.5), ModelUse::Label).model;
            std::vector<Suggestion> all = wanted;
            Run run = Run::over({all.begin(), all.end()});
            run.audio = audio;
            run.onDone = [&all](std::size_t, const batch::Part& part) {
                for (std::size_t n = 0; const qint64 row : part.rows) {
                    all[static_cast<std::size_t>(row)].label = part.table.events[n++].label;
                }
            };
            suggestLabels(*project, *model, run, task.slice(0.5, 1));
            return all;
        },
        [this](const std::vector<Suggestion>& suggestions) { enter(suggestions); });
}

void LabelSuggester::enter(const std::vector<Suggestion>& suggestions) {
    std::size_t entered = 0;
    const auto fill = [&](Project& project) {
        for (const Suggestion& one : suggestions) {
            SharedList<Event>& own = project.recordings[one.recording].events;
            // One that was edited meanwhile stays as the user left it.
            if (!one.label.isEmpty() && one.place < std::ssize(own) &&
                own[one.place] == one.event) {
                own.edit()[one.place].extras[suggestionColumn.toString()] = one.label;
                ++entered;
            }
        }
    };
    workspace_.document.edit(tr("suggest labels"), fill, Document::Select::NewEvents);
    emit workspace_.succeeded(tr("Suggested labels for %1 of %2 events. A accepts the selected.")
                                  .arg(entered)
                                  .arg(suggestions.size()));
}

} // namespace chirpscope::ui
