#pragma once

#include "ui/model/document.h"
#include "ui/model/sequence.h"

namespace chirpscope::ui {

/// A view of the document: the tracks of what is shown, with the times of the spectrogram, and
/// their selection. Tracks are known by id. In a sequence, that is not the id in the document.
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
    /// Higher than every id in use.
    int freeId() const { return tracks_.empty() ? 1 : tracks_.back().id + 1; }

    /// One undo step, called `what`: takes out the tracks of `removed`, then puts in `added`, each
    /// in place of any with its id.
    void edit(const QString& what, const std::vector<int>& removed, std::vector<Track> added);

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
    /// The id in the recording of `part` that stands for `id`. Makes one if there is none.
    int ownId(std::size_t part, int id);

    Document& document_;
    const Sequence& shown_;
    std::vector<Track> tracks_;
    /// Where each of them is kept.
    std::map<int, Home> homes_;
    /// The id under which each has been shown in this sequence, so that it stays the same.
    std::map<Home, int> ids_;
    std::vector<int> selection_;
};

} // namespace chirpscope::ui
