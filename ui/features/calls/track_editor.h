#pragma once

#include "ui/features/calls/track_search.h"
#include "ui/model/workspace.h"

#include <deque>

namespace chirpscope::ui {

/// "1 track", "3 tracks"
QString countText(std::ptrdiff_t count);

/// Finds and edits the calls and tracks of the open channel, on workers. Each result is one undo
/// step.
class TrackEditor : public QObject {
    Q_OBJECT

public:
    /// What the spectrograms show while tracks are selected.
    enum class Solo { Off, Tracks, Rest };

    TrackEditor(Workspace& workspace, QObject* parent);

    Workspace& workspace() const { return workspace_; }
    SettingsGroup& settings() const { return workspace_.settingsOf("tracks"); }
    SettingsGroup& callSettings() const { return workspace_.settingsOf("calls"); }
    /// Whether it is on the open channel, and is an event's or is not hidden by the settings of
    /// calls.
    bool shows(const Track& track) const;
    /// The tracks and calls of the open channel: with the hidden ones, and without.
    std::vector<Track> onChannel() const;
    std::vector<Track> shown() const;
    /// The selected track, if there is just one.
    const Track* only() const;
    /// The id of the current event's track, or 0 if it has none on the open channel.
    int trackOfCurrentEvent() const;

    /// The moment at which the selected track was last clicked.
    Observed<std::optional<double>> mark;
    /// What is found and traced.
    Observed<TrackLevel> level{TrackLevel::Calls};
    Observed<Solo> solo;
    Observed<bool> hidden;

    /// Puts the focus on the track, and the view too if it is out of sight.
    void reveal(const Track& track);
    /// Adds what lies in the regions and is not there already.
    void find(const std::vector<Region>& regions);
    void findInSelectedEvents();
    /// Follows what passes through `spot`: a whole call, or a single track within `band`.
    void trace(const Region& spot, Interval band);
    /// Adds a call along `stroke`, snapped to a ridge if `snapHz` is given.
    void draw(const std::vector<TrackPoint>& stroke, std::optional<double> snapHz);

    // These act on the selection.
    void split();
    void join();
    void trim(Interval time);
    void redraw(const std::vector<TrackPoint>& stroke, double snapHz);
    /// Multiplies the fundamentals of calls.
    void transpose(double factor);
    void label(const QString& name);
    void remove();
    void makeEvents();
    /// What would be searched now, and how.
    TrackSearch search() const;

signals:
    /// Loose tracks have been found or drawn.
    void found();
    /// What shown() gives may have changed.
    void shownChanged();

private:
    /// Changes the tracks of one channel, on a worker, and returns the ids to select. A new track
    /// takes its id from `nextId`.
    using Change =
        std::function<std::vector<int>(std::vector<Track>& tracks, int& nextId, const Task&)>;

    /// Who shapes the tracks that a change leaves: a search, a click on a call, or the user's hand
    /// as it draws a new one or mends an old one.
    enum class By { Search, Click, Drawing, Mending };
    struct Order {
        QString what;
        By by;
        Change change;
    };

    /// Changes wait their turn, so that each sees the result of the last.
    void commit(const QString& what, Change change, By by = By::Mending);
    void followCallSettings();
    void startNextChange();
    void startNextTrace();
    void updateSolo();

    Workspace& workspace_;
    CallSettings callSettings_;
    std::deque<Order> changes_;
    /// Each clicked spot with its band; the first is being traced.
    std::deque<std::pair<Region, Interval>> clicks_;
    Job searchJob_;
    Job traceJob_;
    Job changeJob_;
    Job soloJob_;
};

} // namespace chirpscope::ui
