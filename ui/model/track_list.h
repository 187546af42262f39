#pragma once

#include "ui/model/document.h"
#include "ui/model/sequence.h"

#include <set>

namespace chirpscope::ui {

/// A view of the document: the tracks of what is shown, with the times of the spectrogram, and
/// their selection. Those of events are among them. Tracks are known by id. In a sequence, that is
/// not the id in the document.
class TrackList : public QObject {
    Q_OBJECT

public:
    /// The owner of `shown` keeps it up to date, and then calls follow() or showAnew().
    TrackList(Document& document, const Sequence& shown) : document_(document), shown_(shown) {}
    void follow(const DocumentChange& change);
    void showAnew();

    /// In ascending order of id.
    const std::vector<Track>& all() const { return tracks_; }
    /// Null if there is none. Valid until the next change.
    const Track* find(int id) const;
    /// Whether it is an event's, and not loose.
    bool isOwned(int id) const { return owned_.contains(id); }
    const std::set<int>& ownedIds() const { return owned_; }
    /// The index of the recording of the event whose track it is, and the event's place there.
    std::optional<std::pair<std::size_t, int>> ownerOf(int id) const;
    /// The id of the track of an event in that recording. It is 0 if that is not shown.
    int idOf(std::size_t recording, const Event& event) const;
    /// Higher than every id in use.
    int freeId() const { return tracks_.empty() ? 1 : tracks_.back().id + 1; }

    /// One undo step, called `what`: takes out the tracks of `removed`, then puts in `added`, each
    /// in place of any with its id, be that loose or an event's. With `findsEvents`, a new one goes
    /// to an event that has no track, if it spans most of that event.
    void edit(const QString& what, const std::vector<int>& removed, std::vector<Track> added,
              bool findsEvents = false);
    /// Makes a loose track that of the event that it passes through, whose old one becomes loose.
    /// Returns false if there is no such event.
    bool attach(int id);
    /// Makes the tracks of events loose.
    void release(const std::vector<int>& ids);
    /// Adds the events, which have the spectrogram's times. Each takes the loose track of its key.
    void makeEvents(const std::map<int, Event>& events);

    /// Ids, in ascending order.
    const std::vector<int>& selection() const { return selection_; }
    bool isSelected(int id) const { return std::ranges::binary_search(selection_, id); }
    std::vector<Track> selected() const;
    void select(std::vector<int> ids);

signals:
    void changed();
    void selectionChanged();

private:
    /// A part of the sequence, and an id in its recording.
    using Home = std::pair<std::size_t, int>;

    void refill();
    ProjectRecording& recordingOf(std::size_t part, Project& project) const {
        return project.recordings[shown_.recordings[part]];
    }
    /// The track as the document has it.
    const Track& storedAt(const Home& home) const;
    /// The id in the recording of `part` that stands for `id`. Makes one if there is none.
    int ownId(std::size_t part, int id);

    Document& document_;
    const Sequence& shown_;
    std::vector<Track> tracks_;
    /// Where each of them is kept.
    std::map<int, Home> homes_;
    /// The id under which each has been shown in this sequence, so that it stays the same.
    std::map<Home, int> ids_;
    std::set<int> owned_;
    std::vector<int> selection_;
};

} // namespace chirpscope::ui
