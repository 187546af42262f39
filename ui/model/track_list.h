#pragma once

#include "core/analysis/tracks/track.h"

#include <QObject>
#include <QUndoStack>

namespace chirpscope::ui {

/// The open recording's tracks and their selection. Tracks are known by id.
class TrackList : public QObject {
    Q_OBJECT

public:
    /// Edits go into `history`, among those of the events.
    explicit TrackList(QUndoStack& history) : history_(history) {}

    /// In ascending order of id.
    const std::vector<Track>& all() const { return tracks_; }
    /// Null if there is none. Valid until the next change.
    const Track* find(int id) const;
    /// Higher than every id in use.
    int freeId() const { return tracks_.empty() ? 1 : tracks_.back().id + 1; }

    /// Replaces every track, outside the history.
    void reset(std::vector<Track> tracks);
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
    class Edit;

    void exchange(const std::vector<Track>& out, const std::vector<Track>& in);

    QUndoStack& history_;
    std::vector<Track> tracks_;
    std::vector<int> selection_;
};

} // namespace chirpscope::ui
