#pragma once

#include "core/analysis/tracks/settings.h"
#include "ui/model/workspace.h"

#include <deque>

namespace chirpscope::ui {

/// Finds and edits the tracks of the open channel, on workers. Each result is one undo step.
class TrackEditor : public QObject {
    Q_OBJECT

public:
    /// What the spectrograms show while tracks are selected.
    enum class Solo { Off, Tracks, Rest };

    TrackEditor(Workspace& workspace, QObject* parent);

    Workspace& workspace() const { return workspace_; }
    Observed<Settings>& settings() const { return workspace_.settingsOf("tracks"); }
    /// The tracks of the open channel.
    std::vector<Track> onChannel() const;
    /// The selected track, if there is just one.
    const Track* only() const;

    /// The moment at which the selected track was last clicked.
    Observed<std::optional<double>> mark;
    Observed<Solo> solo;
    Observed<bool> hidden;

    /// Puts the focus on the track, and the view too if it is out of sight.
    void reveal(const Track& track);
    /// Adds the tracks in `region` that are not there already.
    void find(const Region& region);
    /// Follows the call that passes through `spot`, within `band`.
    void trace(const Region& spot, Interval band);

    // These act on the selection.
    void split();
    void join();
    void trim(Interval time);
    void redraw(const std::vector<TrackPoint>& stroke, double snapHz);
    void remove();
    void makeEvents();

signals:
    /// Tracks have been found.
    void found();

private:
    /// Changes the tracks of one channel, on a worker, and returns the ids to select. A new track
    /// takes its id from `nextId`.
    using Change =
        std::function<std::vector<int>(std::vector<Track>& tracks, int& nextId, const Task&)>;

    /// Changes wait their turn, so that each sees the result of the last.
    void commit(const QString& what, Change change);
    void startNextChange();
    void startNextTrace();
    void updateSolo();

    Workspace& workspace_;
    std::deque<std::pair<QString, Change>> changes_;
    /// Each clicked spot with its band; the first is being traced.
    std::deque<std::pair<Region, Interval>> clicks_;
    Job searchJob_;
    Job traceJob_;
    Job changeJob_;
    Job soloJob_;
};

} // namespace chirpscope::ui
