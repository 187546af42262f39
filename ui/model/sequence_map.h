#pragma once

#include "core/document/project.h"

namespace chirpscope::ui {

/// Carries events and tracks between files and the sequence that the files form end to end. What
/// has not been moved in between comes back with the very same numbers.
class SequenceMap {
public:
    /// `offsets` are the seconds at which the files begin, rising from zero.
    explicit SequenceMap(std::vector<double> offsets = {0}) : offsets_(std::move(offsets)) {}

    Event joined(Event event, std::size_t part);
    /// The file that `event` belongs to, and the event as it lies there.
    std::pair<std::size_t, Event> inOwnFile(Event event) const;
    /// Everything in `parts`, one for each offset, as one recording's.
    ProjectRecording join(const std::vector<const ProjectRecording*>& parts);
    /// Replaces the events and tracks of `parts`. An event that has come from another file gives
    /// up its id if that is in use.
    void split(const std::vector<Event>& events, const std::vector<Track>& tracks,
               const std::vector<ProjectRecording*>& parts) const;

private:
    struct Origin {
        std::size_t part = 0;
        Interval time;
    };
    struct TrackOrigin {
        std::size_t part = 0;
        std::vector<TrackPoint> points;
    };

    std::size_t partAt(double second) const;
    void splitEvents(const std::vector<Event>& events,
                     const std::vector<ProjectRecording*>& parts) const;
    void splitTracks(const std::vector<Track>& tracks,
                     const std::vector<ProjectRecording*>& parts) const;

    std::vector<double> offsets_;
    /// By joined begin and end.
    std::map<std::pair<double, double>, Origin> origins_;
    /// By joined id, which is the track's own plus its part's base. One more base ends the last.
    std::map<int, TrackOrigin> trackOrigins_;
    std::vector<int> trackBases_;
};

} // namespace chirpscope::ui
