#include "ui/model/track_list.h"

#include "core/document/event_edits.h"
#include "core/document/event_tracks.h"

namespace chirpscope::ui {
namespace {

void delay(Track& track, double seconds) {
    for (TrackPoint& point : track.points) {
        point.timeS += seconds;
    }
}

/// An edit that only labels or moves an event leaves its track as it was.
bool changesTracks(const RecordingPatch& out, const RecordingPatch& in) {
    const auto tracksOf = [](const RecordingPatch& patch) {
        std::vector<EventTrack> tracks;
        for (const Event& event : patch.items.events) {
            if (event.track) {
                tracks.push_back(event.track);
            }
        }
        return tracks;
    };
    return in.rows.contains("tracks") || tracksOf(out) != tracksOf(in);
}

std::optional<int> placeOfOwner(const ProjectRecording& recording, int trackId) {
    const auto found = std::ranges::find_if(recording.events, [&](const Event& event) {
        return event.track && event.track->id == trackId;
    });
    return found == recording.events.end()
               ? std::nullopt
               : std::optional(static_cast<int>(found - recording.events.begin()));
}

/// Takes the loose track with that id out of the recording's list.
Track takeLoose(ProjectRecording& recording, int id) {
    std::vector<Track>& tracks = recording.tracks.edit();
    const auto found = std::ranges::find(tracks, id, &Track::id);
    Track track = std::move(*found);
    tracks.erase(found);
    return track;
}

/// The place of the event that a new track is plainly meant for.
std::optional<int> eventWaitingFor(const ProjectRecording& recording, const Track& track) {
    const std::optional<int> place = eventOnTrack(recording, track);
    if (!place || recording.events[*place].track) {
        return std::nullopt;
    }
    const Interval box = recording.events[*place].time;
    const double shared = track.time().clippedTo(box).size();
    return 2 * shared > std::max(box.size(), track.time().size()) ? place : std::nullopt;
}

/// Takes the tracks `going` out of a recording, and puts those `coming` in. One that has the id of
/// an event's track takes its place.
void exchange(ProjectRecording& recording, const std::set<int>& going, std::map<int, Track> coming,
              const std::set<int>& seekingEvents) {
    for (std::size_t place = 0; place < recording.events.size(); ++place) {
        if (const EventTrack old = recording.events[place].track; old && going.contains(old->id)) {
            const auto heir = coming.extract(old->id);
            recording.events.edit()[place].track = heir ? EventTrack(heir.mapped()) : EventTrack();
        }
    }
    std::vector<Track>& loose = recording.tracks.edit();
    std::erase_if(loose, [&](const Track& track) { return going.contains(track.id); });
    for (auto& [id, track] : coming) {
        if (const auto place =
                seekingEvents.contains(id) ? eventWaitingFor(recording, track) : std::nullopt) {
            recording.events.edit()[*place].track = std::move(track);
        } else {
            loose.push_back(std::move(track));
        }
    }
    std::ranges::sort(loose, {}, &Track::id);
}

} // namespace

const Track* TrackList::find(int id) const {
    const auto found = std::ranges::lower_bound(tracks_, id, {}, &Track::id);
    return found != tracks_.end() && found->id == id ? &*found : nullptr;
}

void TrackList::follow(const DocumentChange& change) {
    for (std::size_t n = 0; n < change.in.recordings.size(); ++n) {
        const RecordingPatch& in = change.in.recordings[n];
        if (shown_.partOf(in.index) && changesTracks(change.out.recordings[n], in)) {
            refill();
            return;
        }
    }
}

std::optional<std::pair<std::size_t, int>> TrackList::ownerOf(int id) const {
    if (!isOwned(id)) {
        return std::nullopt;
    }
    const auto [part, own] = homes_.at(id);
    const std::size_t index = shown_.recordings[part];
    const auto place = placeOfOwner(document_.project().recordings[index], own);
    return place ? std::optional(std::pair(index, *place)) : std::nullopt;
}

int TrackList::idOf(std::size_t recording, const Event& event) const {
    const auto part = shown_.partOf(recording);
    const auto found = part && event.track ? ids_.find({*part, event.track->id}) : ids_.end();
    return found == ids_.end() ? 0 : found->second;
}

const Track& TrackList::storedAt(const Home& home) const {
    const ProjectRecording& recording =
        document_.project().recordings[shown_.recordings[home.first]];
    const auto loose = std::ranges::find(recording.tracks, home.second, &Track::id);
    return loose != recording.tracks.end()
               ? *loose
               : *recording.events[placeOfOwner(recording, home.second).value_or(0)].track;
}

void TrackList::showAnew() {
    select({});
    ids_.clear();
    refill();
}

void TrackList::refill() {
    tracks_.clear();
    homes_.clear();
    owned_.clear();
    int highest = 0;
    for (const auto& known : ids_) {
        highest = std::max(highest, known.second);
    }
    const auto shownId = [&](const Home& home) -> int& {
        const auto [place, isNew] = ids_.try_emplace(home, home.second);
        if (isNew && shown_.size() > 1) {
            place->second = ++highest;
        }
        return place->second;
    };
    const auto show = [&](std::size_t part, Track track) {
        const Home home{part, track.id};
        int& id = shownId(home);
        while (homes_.contains(id)) { // an undo has brought back one whose id was given away
            id = ++highest;
        }
        homes_[track.id = id] = home;
        track.group = shownId({part, track.group});
        delay(track, shown_.offsets[part]);
        return tracks_.emplace_back(std::move(track)).id;
    };
    for (std::size_t part = 0; part < shown_.size(); ++part) {
        const ProjectRecording& recording = document_.project().recordings[shown_.recordings[part]];
        for (const Track& track : recording.tracks) {
            show(part, track);
        }
        for (const Event& event : recording.events) {
            if (event.track) {
                owned_.insert(show(part, *event.track));
            }
        }
    }
    std::ranges::sort(tracks_, {}, &Track::id);
    const bool lostSome = std::erase_if(selection_, [this](int id) { return !find(id); }) > 0;
    emit changed();
    if (lostSome) {
        emit selectionChanged();
    }
}

int TrackList::ownId(std::size_t part, int id) {
    if (shown_.size() == 1) {
        return id;
    }
    int highest = 0;
    for (auto known = ids_.lower_bound({part, 0});
         known != ids_.end() && known->first.first == part; ++known) {
        highest = known->first.second;
        if (known->second == id) {
            return highest;
        }
    }
    ids_[{part, highest + 1}] = id;
    return highest + 1;
}

void TrackList::edit(const QString& what, const std::vector<int>& removed, std::vector<Track> added,
                     bool findsEvents) {
    if (shown_.size() == 0) {
        return;
    }
    std::map<std::size_t, std::set<int>> going;
    std::map<std::size_t, std::map<int, Track>> coming;
    std::map<std::size_t, std::set<int>> seekingEvents;
    const auto takeOut = [&](int id) {
        if (const auto home = homes_.find(id); home != homes_.end()) {
            going[home->second.first].insert(home->second.second);
        }
    };
    std::ranges::for_each(removed, takeOut);
    for (Track& track : added) {
        takeOut(track.id);
        const Track* before = find(track.id);
        std::size_t part = shown_.partAt(track.time().low);
        if (before != nullptr && before->points == track.points) { // keep the very numbers
            part = homes_.at(track.id).first;
            track.points = storedAt(homes_.at(track.id)).points;
        } else {
            part = isOwned(track.id) ? homes_.at(track.id).first : part;
            delay(track, -shown_.offsets[part]);
        }
        track.id = ownId(part, track.id);
        track.group = ownId(part, track.group);
        going[part].insert(track.id);
        if (findsEvents && before == nullptr) {
            seekingEvents[part].insert(track.id);
        }
        coming[part].emplace(int{track.id}, std::move(track));
    }
    document_.edit(what, [&](Project& project) {
        for (const auto& [part, ids] : going) {
            exchange(recordingOf(part, project), ids, std::move(coming[part]), seekingEvents[part]);
        }
    });
}

bool TrackList::attach(int id) {
    const Home home = homes_.at(id);
    const std::optional<int> place =
        eventOnTrack(document_.project().recordings[shown_.recordings[home.first]], storedAt(home));
    if (place && !isOwned(id)) {
        document_.edit(tr("give the track to its event"), [&](Project& project) {
            ProjectRecording& recording = recordingOf(home.first, project);
            Event& event = recording.events.edit()[*place];
            releaseTrack(event, recording);
            Track track = takeLoose(recording, home.second);
            // A person has chosen it over whatever tracing would give.
            track.edited = true;
            giveTrack(event, std::move(track), home.second);
        });
    }
    return place.has_value();
}

void TrackList::release(const std::vector<int>& ids) {
    document_.edit(tr("make tracks loose"), [&](Project& project) {
        for (const int id : ids) {
            if (const auto owner = ownerOf(id)) {
                ProjectRecording& recording = project.recordings[owner->first];
                releaseTrack(recording.events.edit()[owner->second], recording);
            }
        }
    });
}

void TrackList::makeEvents(const std::map<int, Event>& events) {
    const auto make = [&](Project& project) {
        std::map<std::size_t, std::vector<Event>> placed;
        for (auto [id, event] : events) {
            const auto [part, own] = homes_.at(id);
            const std::size_t index = shown_.place(event, project);
            if (!isOwned(id) && index == shown_.recordings[part]) {
                event.track = takeLoose(project.recordings[index], own);
            }
            placed[index].push_back(std::move(event));
        }
        for (auto& [index, own] : placed) {
            appendEvents(project.recordings[index], std::move(own));
        }
    };
    document_.edit(tr("Make Events of Tracks"), make, Document::Select::NewEvents);
}

std::vector<Track> TrackList::selected() const {
    std::vector<Track> tracks;
    tracks.reserve(selection_.size());
    for (const int id : selection_) {
        tracks.push_back(*find(id));
    }
    return tracks;
}

void TrackList::select(std::vector<int> ids) {
    std::erase_if(ids, [this](int id) { return find(id) == nullptr; });
    std::ranges::sort(ids);
    ids.erase(std::ranges::unique(ids).begin(), ids.end());
    if (ids != selection_) {
        selection_ = std::move(ids);
        emit selectionChanged();
    }
}

} // namespace chirpscope::ui
