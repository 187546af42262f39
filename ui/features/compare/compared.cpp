#include "ui/features/compare/compared.h"

#include "core/reports/project_audio.h"

namespace chirpscope::ui {

int ComparedEvent::rowIn(const EventList& events) const {
    if (recording >= events.project().recordings.size()) {
        return EventList::noRow;
    }
    const auto& own = events.project().recordings[recording].events;
    const auto found = std::ranges::find_if(
        own, [&](const Event& other) { return other.time == event.time && other.id == event.id; });
    return found == own.end() ? EventList::noRow
                              : events.rowOf(recording, static_cast<int>(found - own.begin()));
}

QString ComparedEvent::title() const {
    return (event.id + ' ' + event.label).simplified();
}

EventsToCompare::EventsToCompare(Workspace& workspace, const std::vector<int>& rows)
    : project(workspace.document.snapshot()), audio(workspace.audio()),
      settings(CompareSettings::from(*compareSettingsOf(workspace))) {
    for (const int row : rows) {
        const EventRef ref = workspace.events.refAt(row);
        events.push_back({ref.recording, ref.event, workspace.events.nameOf(ref.recording)});
    }
}

std::shared_ptr<const Signal> EventsToCompare::signalOf(const ComparedEvent& event,
                                                        const Task& task) const {
    return audio->under(*project, event.recording, event.event.time, task)
        .channel(event.event.channel);
}

Comparison EventsToCompare::read(const Task& task) {
    std::vector<BoxedSound> sounds;
    for (ComparedEvent& one : events) {
        task.checkpoint();
        const Region bounds = signalOf(one, task.inner())->bounds();
        one.box = one.event.box(bounds.freq.high).clippedTo(bounds);
        one.nyquistHz = bounds.freq.high;
        BoxedSound& sound = sounds.emplace_back();
        sound.box = one.box;
        sound.open = [this, &one](const Task& part) { return signalOf(one, part); };
    }
    return {sounds, settings, task};
}

} // namespace chirpscope::ui
