#include "ui/model/track_list.h"

#include <set>

namespace chirpscope::ui {

class TrackList::Edit final : public QUndoCommand {
public:
    Edit(TrackList& list, const QString& what, std::vector<Track> out, std::vector<Track> in)
        : QUndoCommand(what), list_(list), out_(std::move(out)), in_(std::move(in)) {}

    void redo() override { list_.exchange(out_, in_); }
    void undo() override { list_.exchange(in_, out_); }

private:
    TrackList& list_;
    std::vector<Track> out_;
    std::vector<Track> in_;
};

const Track* TrackList::find(int id) const {
    const auto found = std::ranges::lower_bound(tracks_, id, {}, &Track::id);
    return found != tracks_.end() && found->id == id ? &*found : nullptr;
}

void TrackList::reset(std::vector<Track> tracks) {
    tracks_.clear();
    select({});
    exchange({}, std::exchange(tracks, {}));
}

void TrackList::edit(const QString& what, const std::vector<int>& removed,
                     std::vector<Track> added) {
    std::set<int> ids(removed.begin(), removed.end());
    for (const Track& track : added) {
        ids.insert(track.id);
    }
    std::vector<Track> out;
    for (const int id : ids) {
        if (const Track* track = find(id)) {
            out.push_back(*track);
        }
    }
    if (out != added) {
        history_.push(new Edit(*this, what, std::move(out), std::move(added)));
    }
}

void TrackList::exchange(const std::vector<Track>& out, const std::vector<Track>& in) {
    std::erase_if(tracks_, [&](const Track& track) {
        return std::ranges::find(out, track.id, &Track::id) != out.end();
    });
    tracks_.insert(tracks_.end(), in.begin(), in.end());
    std::ranges::sort(tracks_, {}, &Track::id);
    const bool lostSome = std::erase_if(selection_, [this](int id) { return !find(id); }) > 0;
    emit changed();
    if (lostSome) {
        emit selectionChanged();
    }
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
