#include "ui/features/compare/compared.h"

namespace chirpscope::ui {

int rowNow(const PlacedEvent& placed, const EventList& events) {
    if (placed.recording >= events.project().recordings.size()) {
        return EventList::noRow;
    }
    const auto& own = events.project().recordings[placed.recording].events;
    const auto found = std::ranges::find_if(own, [&](const Event& other) {
        return other.time == placed.event.time && other.id == placed.event.id;
    });
    return found == own.end()
               ? EventList::noRow
               : events.rowOf(placed.recording, static_cast<int>(found - own.begin()));
}

QString captionOf(const PlacedEvent& placed) {
    return (placed.event.id + ' ' + placed.event.label).simplified() +
           (placed.event.isCandidate() ? QObject::tr(" (candidate)") : QString());
}

EventsToCompare::EventsToCompare(Workspace& workspace, const std::vector<int>& rows)
    : project(workspace.document.snapshot()), audio(workspace.audio()),
      recipe(workspace.recipeOf(Analysis::Compare)) {
    for (const int row : rows) {
        const EventRef ref = workspace.events.refAt(row);
        ComparedEvent& one = events.emplace_back();
        one.recording = ref.recording;
        one.event = ref.event;
    }
}

std::shared_ptr<const Signal> EventsToCompare::signalOf(const ComparedEvent& event,
                                                        const Task& task) const {
    const Recording recording = audio->under(*project, event.recording, event.event.time, task);
    return CleanedSound(recording.channel(event.event.channel), Removal::from(recipe.settings),
                        event.box)
        .signal();
}

Comparison EventsToCompare::read(const Task& task) {
    Run run = Run::over({events.begin(), events.end()});
    run.audio = audio;
    ComparedSounds sounds = compare(*project, recipe, std::move(run), task);
    events = std::move(sounds.events);
    return std::move(sounds.comparison);
}

} // namespace chirpscope::ui
