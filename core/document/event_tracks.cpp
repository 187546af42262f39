#include "core/document/event_tracks.h"

#include "core/analysis/tracks/curve.h"

#include <cmath>
#include <numeric>
#include <set>

namespace chirpscope {
namespace {

double energyAlong(const Track& track) {
    double energy = 0;
    for (std::size_t n = 1; n < track.points.size(); ++n) {
        const TrackPoint& a = track.points[n - 1];
        const TrackPoint& b = track.points[n];
        energy += (b.timeS - a.timeS) * (a.amplitude * a.amplitude + b.amplitude * b.amplitude);
    }
    return energy;
}

/// Finds the events that lie around a box.
class EventsAround {
public:
    explicit EventsAround(const std::vector<Event>& events)
        : events_(events), order_(events.size()) {
        std::iota(order_.begin(), order_.end(), 0);
        std::ranges::sort(order_, {}, [&](std::size_t place) { return events[place].time.low; });
        for (double end = -HUGE_VAL; const std::size_t place : order_) {
            end = std::max(end, events[place].time.high);
            latestEnds_.push_back(end);
        }
    }

    /// The place of the event around `track`, if there is exactly one.
    std::optional<std::size_t> theOnlyOne(const Track& track) const {
        const Region box = boxAround(track.points);
        auto n = std::ranges::upper_bound(order_, box.time.low, {},
                                          [&](std::size_t at) { return events_[at].time.low; }) -
                 order_.begin();
        std::optional<std::size_t> found;
        for (; n > 0 && latestEnds_[n - 1] >= box.time.high; --n) {
            const Event& event = events_[order_[n - 1]];
            if (event.channel == track.channel && event.time.contains(box.time) &&
                event.box(HUGE_VAL).freq.contains(box.freq) &&
                std::exchange(found, order_[n - 1])) {
                return std::nullopt;
            }
        }
        return found;
    }

private:
    const std::vector<Event>& events_;
    std::vector<std::size_t> order_;
    std::vector<double> latestEnds_;
};

} // namespace

std::size_t trackCountOf(const ProjectRecording& recording) {
    return recording.tracks.size() +
           std::ranges::count_if(recording.events,
                                 [](const Event& event) { return static_cast<bool>(event.track); });
}

int freeTrackId(const ProjectRecording& recording) {
    int highest = 0;
    for (const Track& track : recording.tracks) {
        highest = std::max(highest, track.id);
    }
    for (const Event& event : recording.events) {
        highest = std::max(highest, event.track ? event.track->id : 0);
    }
    return highest + 1;
}

void giveTrack(Event& event, Track track, int id) {
    track.id = track.group = id;
    track.channel = event.channel;
    event.track = std::move(track);
}

std::optional<int> eventOnTrack(const ProjectRecording& recording, const Track& track) {
    const TrackPoint middle = pointAt(track.points, track.time().centre());
    // A box may hold only some higher harmonics of a call.
    const Interval sound{middle.freqHz, middle.freqHz * track.voice.value_or(Voice()).harmonics};
    std::optional<int> shortest;
    for (int place = 0; const Event& event : recording.events) {
        if (event.channel == track.channel && event.time.contains(middle.timeS) &&
            event.box(HUGE_VAL).freq.overlaps(sound) &&
            (!shortest || event.time.size() < recording.events[*shortest].time.size())) {
            shortest = place;
        }
        ++place;
    }
    return shortest;
}

void releaseTrack(Event& event, ProjectRecording& recording) {
    if (event.track) {
        std::vector<Track>& loose = recording.tracks.edit();
        loose.insert(std::ranges::upper_bound(loose, event.track->id, {}, &Track::id),
                     *event.track);
        event.track = {};
    }
}

void adoptCalls(ProjectRecording& recording) {
    if (recording.tracks.empty()) {
        return;
    }
    const EventsAround events(recording.events.items());
    std::map<std::size_t, const Track*> strongest;
    for (const Track& track : recording.tracks) {
        const bool isCall = track.voice && track.voice->kind == SoundKind::Call;
        if (const auto place = isCall ? events.theOnlyOne(track) : std::nullopt) {
            const Track*& best = strongest[*place];
            best = best == nullptr || energyAlong(track) > energyAlong(*best) ? &track : best;
        }
    }
    std::set<int> adopted;
    for (const auto& [place, track] : strongest) {
        recording.events.edit()[place].track = *track;
        adopted.insert(track->id);
    }
    std::erase_if(recording.tracks.edit(),
                  [&](const Track& track) { return adopted.contains(track.id); });
}

} // namespace chirpscope
