#include "ui/features/detect/label_suggester.h"

#include "core/document/event_edits.h"
#include "ui/features/detect/teaching.h"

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
            wanted.push_back({ref.recording, row - events.rowOf(ref.recording, 0), ref.event});
        }
    });
    const Sought labelled{events.labels()};
    if (wanted.empty() || labelled.labels.isEmpty()) {
        emit workspace_.noticed(
            {Notice::Kind::Warning, wanted.empty() ? tr("Every listed event has a label.")
                                                   : tr("Label a few events of each kind first.")});
        return;
    }
    job_.start(
        [project = workspace_.document.snapshot(), audio = workspace_.audio(), labelled,
         wanted](const Task& task) {
            DetectRequest request;
            teach(request, labelled, *project, *audio, task.inner());
            request.study(task.slice(0, 0.5));
            std::vector<Suggestion> all = wanted;
            parallelFor(all.size(), task.slice(0.5, 1), [&](std::size_t i) {
                const Event& event = all[i].event;
                const Recording sound =
                    audio->under(*project, all[i].recording, event.time, task.inner());
                all[i].label = suggestLabels(sound, {event}, *request.model, task.inner()).front();
            });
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
