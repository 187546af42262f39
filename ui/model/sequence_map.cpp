#include "ui/model/sequence_map.h"

#include <QSet>

namespace chirpscope::ui {
namespace {

std::vector<TrackPoint> shiftedPoints(std::vector<TrackPoint> points, double seconds) {
    for (TrackPoint& point : points) {
        point.timeS += seconds;
    }
    return points;
}

} // namespace

std::size_t SequenceMap::partAt(double second) const {
    return std::max<std::ptrdiff_t>(std::ranges::upper_bound(offsets_, second) - offsets_.begin(),
                                    1) -
           1;
}

Event SequenceMap::joined(Event event, std::size_t part) {
    if (offsets_.size() > 1) {
        const Interval own = std::exchange(event.time, event.time.shifted(offsets_[part]));
        origins_[{event.time.low, event.time.high}] = {part, own};
    }
    return event;
}

std::pair<std::size_t, Event> SequenceMap::inOwnFile(Event event) const {
    const auto known = origins_.find({event.time.low, event.time.high});
    const std::size_t part = known != origins_.end() ? known->second.part : partAt(event.time.low);
    event.time = known != origins_.end() ? known->second.time : event.time.shifted(-offsets_[part]);
    return {part, std::move(event)};
}

ProjectRecording SequenceMap::join(const std::vector<const ProjectRecording*>& parts) {
    if (parts.size() == 1) {
        return *parts.front();
    }
    ProjectRecording whole;
    trackBases_ = {0};
    for (std::size_t part = 0; part < parts.size(); ++part) {
        for (const Event& event : parts[part]->events) {
            whole.events.push_back(joined(event, part));
        }
        const int base = trackBases_.back();
        int highest = base;
        for (Track track : parts[part]->tracks) {
            track.id += base;
            track.group += base;
            highest = std::max({highest, track.id, track.group});
            trackOrigins_[track.id] = {part, track.points};
            track.points = shiftedPoints(track.points, offsets_[part]);
            whole.tracks.push_back(std::move(track));
        }
        trackBases_.push_back(highest);
    }
    return whole;
}

void SequenceMap::split(const std::vector<Event>& events, const std::vector<Track>& tracks,
                        const std::vector<ProjectRecording*>& parts) const {
    if (parts.size() == 1) {
        parts.front()->events = events;
        parts.front()->tracks = tracks;
        return;
    }
    for (ProjectRecording* part : parts) {
        part->events.clear();
        part->tracks.clear();
    }
    splitEvents(events, parts);
    splitTracks(tracks, parts);
}

void SequenceMap::splitEvents(const std::vector<Event>& events,
                              const std::vector<ProjectRecording*>& parts) const {
    std::vector<QSet<QString>> taken(parts.size());
    std::vector<std::pair<std::size_t, std::size_t>> moved;
    qint64 lastId = 0;
    for (const Event& event : events) {
        auto [part, own] = inOwnFile(event);
        lastId = std::max<qint64>(lastId, event.id.toInt());
        if (origins_.contains({event.time.low, event.time.high})) {
            taken[part] << event.id;
        } else {
            moved.emplace_back(part, parts[part]->events.size());
        }
        parts[part]->events.push_back(std::move(own));
    }
    for (const auto& [part, row] : moved) {
        QString& id = parts[part]->events[row].id;
        if (taken[part].contains(id)) {
            id = QString::number(++lastId);
        }
        taken[part] << id;
    }
}

void SequenceMap::splitTracks(const std::vector<Track>& tracks,
                              const std::vector<ProjectRecording*>& parts) const {
    for (Track track : tracks) {
        const auto known = trackOrigins_.find(track.id);
        const bool untouched =
            known != trackOrigins_.end() &&
            shiftedPoints(known->second.points, offsets_[known->second.part]) == track.points;
        const std::size_t part = untouched ? known->second.part : partAt(track.time().low);
        track.points =
            untouched ? known->second.points : shiftedPoints(track.points, -offsets_[part]);
        const int base = trackBases_[part];
        const int count = trackBases_[part + 1] - base;
        for (int* id : {&track.id, &track.group}) {
            *id += *id > base && *id <= base + count ? -base : count;
        }
        parts[part]->tracks.push_back(std::move(track));
    }
    for (ProjectRecording* part : parts) {
        std::ranges::sort(part->tracks, {}, &Track::id);
    }
}

} // namespace chirpscope::ui
