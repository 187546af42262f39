#include "ui/model/track_list.h"

#include <set>

namespace chirpscope::ui {
namespace {

void delay(Track& track, double seconds) {
    for (TrackPoint& point : track.points) {
        point.timeS += seconds;
    }
}

} // namespace

const Track* TrackList::find(int id) const {
    const auto found = std::ranges::lower_bound(tracks_, id, {}, &Track::id);
    return found != tracks_.end() && found->id == id ? &*found : nullptr;
}

void TrackList::follow(const DocumentChange& change) {
    if (std::ranges::any_of(change.in.recordings, [this](const RecordingPatch& patch) {
            return patch.rows.contains("tracks") && shown_.partOf(patch.index);
        })) {
        refill();
    }
}

void TrackList::showAnew() {
    select({});
    ids_.clear();
    refill();
}

void TrackList::refill() {
    tracks_.clear();
    homes_.clear();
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
    for (std::size_t part = 0; part < shown_.size(); ++part) {
        for (Track track : document_.project().recordings[shown_.recordings[part]].tracks) {
            const Home home{part, track.id};
            int& id = shownId(home);
            if (homes_.contains(id)) { // an undo has brought back one whose id was given away
                id = ++highest;
            }
            homes_[track.id = id] = home;
            track.group = shownId({part, track.group});
            delay(track, shown_.offsets[part]);
            tracks_.push_back(std::move(track));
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

void TrackList::edit(const QString& what, const std::vector<int>& removed,
                     std::vector<Track> added) {
    if (shown_.size() == 0) {
        return;
    }
    document_.edit(what, [&](Project& project) {
        const auto listOf = [&](std::size_t part) -> SharedList<Track>& {
            return project.recordings[shown_.recordings[part]].tracks;
        };
        std::map<std::size_t, std::set<int>> going;
        std::map<std::size_t, std::vector<Track>> coming;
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
                const Home& home = homes_.at(track.id);
                part = home.first;
                track.points = std::ranges::find(listOf(part), home.second, &Track::id)->points;
            } else {
                delay(track, -shown_.offsets[part]);
            }
            track.id = ownId(part, track.id);
            track.group = ownId(part, track.group);
            going[part].insert(track.id);
            coming[part].push_back(std::move(track));
        }
        for (const auto& item : going) {
            std::vector<Track>& tracks = listOf(item.first).edit();
            std::erase_if(tracks,
                          [&](const Track& track) { return item.second.contains(track.id); });
            std::ranges::move(coming[item.first], std::back_inserter(tracks));
            std::ranges::sort(tracks, {}, &Track::id);
        }
    });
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
