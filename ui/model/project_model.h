#pragma once

#include "ui/model/sequence_map.h"
#include "ui/model/workspace.h"

namespace chirpscope::ui {

/// The project: every recording with its events and tracks. Those of the recordings that are shown
/// live in the workspace, and are taken back when others are shown. Recordings are known by index.
class ProjectModel : public QObject {
    Q_OBJECT

public:
    using Then = std::function<void()>;
    using Indices = std::vector<std::size_t>;
    struct Opened {
        Recording recording;
        AutoDisplay display;
    };

    explicit ProjectModel(Workspace& workspace);

    /// All of it as it is now, but for the layout.
    Project snapshot() const;
    std::size_t size() const { return stored_.recordings.size(); }
    /// Its events and tracks are out of date while it is shown.
    const ProjectRecording& at(std::size_t index) const { return stored_.recordings[index]; }
    QStringList paths() const;
    /// One, or those of a sequence in its order, or none.
    const Indices& shown() const { return shown_; }
    QStringList shownPaths() const;
    /// An event of the workspace with the path and the times of its own file.
    Event inOwnFile(const Event& event) const;
    struct Count {
        int confirmed = 0;
        int candidates = 0;
    };
    /// For each recording. Hidden candidates do not count.
    std::vector<Count> eventCounts() const;
    /// Whether there are tracks, or events that no table on disk is known to hold.
    bool holdsUnexportedWork() const;

    /// Takes over `project`, with its labels and settings, and shows nothing. Returns warnings.
    QStringList reset(Project project);
    /// Returns their indices. One that is in the project already is not added again.
    Indices add(const QStringList& paths);
    /// With their events and tracks. It cannot be undone.
    void remove(const Indices& indices);
    void relink(const std::map<std::size_t, QString>& paths);
    /// Empty goes back to the recorder's own. Events and tracks stay on their sounds.
    void setTimeExpansion(const Indices& indices, std::optional<double> factor);
    /// One undo step. Each event's `file` is one of paths(). Returns how many took a new id.
    int importEvents(const EventTable& table);

    /// Opens the recordings on a worker, as a sequence if there are several, and shows them. What
    /// was shown stays if that fails.
    void show(const Indices& indices, const Then& then = {});
    /// What is being opened, else what is shown.
    const Indices& wanted() const { return job_.isRunning() ? wanted_ : shown_; }
    /// Runs on a worker.
    static Opened open(const QStringList& paths, std::optional<double> timeExpansion,
                       const Preset& preset, const Task& task);
    void present(const Indices& indices, const Opened& opened);

signals:
    /// Recordings have come or gone, or have other paths or time expansions.
    void listChanged();
    /// Other recordings are shown, or the attempt to show them has ended.
    void shownChanged();
    /// The undo history is about to be emptied, with what it did still standing.
    void aboutToForget();
    /// A change that is not in the undo history.
    void edited();
    void failedToShow(std::size_t index, const QString& message);

private:
    class HiddenEdit;

    /// Puts what the workspace holds into `project`.
    void takeBack(Project& project) const;
    /// Leaves every recording's events and tracks in the project, and none in the workspace.
    void putAway();

    Workspace& workspace_;
    Project stored_;
    Indices shown_;
    Indices wanted_;
    SequenceMap sequence_;
    Job job_;
    Job rescaleJob_;
};

} // namespace chirpscope::ui
