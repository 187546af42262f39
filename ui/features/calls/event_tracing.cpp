#include "ui/features/calls/event_tracing.h"

#include "core/analysis/tracks/edits.h"
#include "core/document/event_tracks.h"
#include "core/reports/measure_options.h"

namespace chirpscope::ui {
namespace {

/// Drops the loose copies of `traced` that no person has touched, so that the call has one line.
void dropCopiesOf(const Track& traced, ProjectRecording& recording) {
    const auto isCopy = [&](const Track& track) {
        return track.voice && track.voice->label.empty() && !track.edited &&
               track.channel == traced.channel && track.time().overlaps(traced.time()) &&
               shareOn(track, traced) > 0.9;
    };
    if (std::ranges::any_of(recording.tracks, isCopy)) {
        std::erase_if(recording.tracks.edit(), isCopy);
    }
}

} // namespace

EventTracing::EventTracing(TrackEditor& editor)
    : QObject(&editor), editor_(editor), workspace_(editor.workspace()),
      job_(workspace_.jobs, Lane::Files, tr("Tracing the events")) {
    connect(&workspace_.document, &Document::changed, this, [this](const DocumentChange& change) {
        if (change.changesList()) {
            job_.drop();
        }
    });
}

void EventTracing::traceSelected() {
    std::vector<PlacedEvent> events;
    for (const int row : workspace_.events.selectedRows()) {
        if (const EventRef ref = workspace_.events.refAt(row);
            !ref.event.track || !ref.event.track->edited) {
            events.push_back({ref.recording, ref.event});
        }
    }
    job_.start(
        [project = workspace_.document.snapshot(), audio = workspace_.audio(), events,
         settings = EnergySettings::from(*workspace_.measurementSettings)](const Task& task) {
            return traceEvents(*project, *audio, events, settings, task);
        },
        [this, events, kept = workspace_.events.selectedRows().size() - events.size()](
            const EventResults<Track>& traced) {
            enter(events, traced);
            report(events, traced, kept);
        });
}

void EventTracing::enter(const std::vector<PlacedEvent>& events,
                         const EventResults<Track>& traced) {
    workspace_.document.edit(tr("trace"), [&](Project& project) {
        std::map<std::size_t, int> freeIds;
        const std::vector<std::optional<int>> places = placesOf(events, project);
        for (std::size_t n = 0; n < events.size(); ++n) {
            const std::optional<int>& place = places[n];
            const std::optional<Track>& track = traced.each[n];
            if (!place || !track) {
                continue;
            }
            ProjectRecording& recording = project.recordings[events[n].recording];
            int& freeId = freeIds[events[n].recording];
            freeId = freeId > 0 ? freeId : freeTrackId(recording);
            Event& event = recording.events.edit()[*place];
            giveTrack(event, *track, event.track ? event.track->id : freeId++);
            dropCopiesOf(*event.track, recording);
        }
    });
}

void EventTracing::report(const std::vector<PlacedEvent>& events, const EventResults<Track>& traced,
                          std::size_t kept) {
    QStringList without;
    for (std::size_t n = 0; n < events.size(); ++n) {
        if (!traced.each[n]) {
            without << tr("Event %1 of %2")
                           .arg(events[n].event.id, workspace_.events.nameOf(events[n].recording));
        }
    }
    const auto count = std::ssize(events) - without.size();
    if (count > 0) {
        editor_.hidden.set(false);
        workspace_.showValues(column_setting::contour, {"start_f0_hz", "end_f0_hz", "f0_source"});
    }
    emit workspace_.succeeded(
        kept == 0 ? tr("Traced %1").arg(countText(count))
                  : tr("Traced %1. Edited tracks (%2) stay as they are, until you delete them.")
                        .arg(countText(count))
                        .arg(kept));
    if (!traced.failures.empty()) {
        emit workspace_.noticed(
            {Notice::Kind::Warning,
             tr("Not every event could be traced. %1").arg(traced.failures.front()),
             traced.failures.mid(1)});
    } else if (!without.empty()) {
        emit workspace_.noticed(
            {Notice::Kind::Warning,
             tr("No tone stands out in %1. To draw a track, take the Trace tool and drag with "
                "Shift.")
                 .arg(events.size() == 1
                          ? tr("this event")
                          : tr("%1 of the %2 events").arg(without.size()).arg(events.size())),
             events.size() == 1 ? QStringList() : without});
    }
}

void EventTracing::editCurrentTrack() {
    const int id = editor_.trackOfCurrentEvent();
    workspace_.place.set(Place::Study);
    editor_.hidden.set(false);
    workspace_.tracks.select({id});
    workspace_.tool.set(Tool::Trace);
}

void EventTracing::showEventOfTrack() {
    const Track* track = editor_.only();
    if (const auto owner = track != nullptr ? workspace_.tracks.ownerOf(track->id) : std::nullopt) {
        workspace_.events.select(workspace_.events.rowOf(owner->first, owner->second));
        workspace_.tool.set(Tool::Box);
    }
}

} // namespace chirpscope::ui
