#pragma once

#include "core/operations/event_sounds.h"
#include "ui/features/calls/track_editor.h"

namespace chirpscope::ui {

/// Gives the selected events the tracks of their main sounds, whichever recordings they are in.
class EventTracing : public QObject {
    Q_OBJECT

public:
    explicit EventTracing(TrackEditor& editor);

    /// A track that was edited stays as it is.
    void traceSelected();
    /// Selects the current event's track, and takes the tool that mends it.
    void editCurrentTrack();
    /// Selects the event of the selected track.
    void showEventOfTrack();

private:
    void enter(const std::vector<PlacedEvent>& events, const EventResults<Track>& traced);
    void report(const std::vector<PlacedEvent>& events, const EventResults<Track>& traced,
                std::size_t kept);

    TrackEditor& editor_;
    Workspace& workspace_;
    Job job_;
};

} // namespace chirpscope::ui
