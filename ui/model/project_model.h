#pragma once

#include "ui/model/workspace.h"

#include <QDir>

namespace chirpscope::ui {

/// The list of the document's recordings, and which of them the workspace shows. It follows the
/// current event, and an undo, into other recordings. Recordings are known by index.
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

    /// A copy of the document, which shares its items, with the headers that have been read.
    Project snapshot() const { return workspace_.document.withHeaders(); }
    std::size_t size() const { return workspace_.document.project().recordings.size(); }
    /// Valid until the next change.
    const ProjectRecording& at(std::size_t index) const {
        return workspace_.document.project().recordings[index];
    }
    QStringList paths() const;
    /// The one that holds all the recordings, or the first's if they share none below the root.
    QDir folder() const;
    /// One, or those of a sequence in its order, or none.
    const Indices& shown() const { return workspace_.sequence().recordings; }
    QStringList shownPaths() const;

    /// Takes over `project`, with its labels and settings, and shows nothing. Returns warnings.
    QStringList reset(Project project);

    // Each of these is one undo step, but for the first recordings of a project.
    /// Returns their indices. One that is in the project already is not added again.
    Indices add(const QStringList& paths);
    /// With their events and tracks.
    void remove(const Indices& indices);
    void relink(const std::map<std::size_t, QString>& paths);
    /// Empty goes back to the recorder's own. Events and tracks stay on their sounds.
    void setTimeExpansion(const Indices& indices, std::optional<double> factor);
    /// For their own columns: the site, the notes, and whether they have been reviewed.
    void edit(const Indices& indices, const QString& what,
              const std::function<void(ProjectRecording&)>& change);

    /// Opens the recordings on a worker, as a sequence if there are several, and shows them. What
    /// was shown stays if that fails.
    void show(const Indices& indices, const Then& then = {});
    /// Shows `time`, in that recording's own seconds. A moment is shown with what surrounds it.
    void showAt(std::size_t index, Interval time);
    /// What is being opened, else what is shown.
    const Indices& wanted() const { return job_.isRunning() ? wanted_ : shown(); }
    /// Runs on a worker.
    static Opened open(const QStringList& paths, std::optional<double> timeExpansion,
                       const Preset& preset, const Task& task);
    void present(const Indices& indices, const Opened& opened);

signals:
    /// Recordings have come or gone, or have other paths or time expansions.
    void listChanged();
    /// Other recordings are shown, or the attempt to show them has ended.
    void shownChanged();
    /// A change that is not in the undo history.
    void edited();
    void failedToShow(std::size_t index, const QString& message);

private:
    void followList(const DocumentChange& change);
    void followReplay(const DocumentChange& change);
    void followSelection();
    /// `recording` is made of the recordings `indices`.
    Recording withCorrectedClocks(const Recording& recording, const Indices& indices) const;
    /// Whether what is shown has another correction of its clock than the project now gives it.
    bool hasOutdatedClock() const;
    /// Calls `then` once that recording is among those shown.
    void visit(std::size_t index, const Then& then);

    Workspace& workspace_;
    /// What was last asked for, whether or not it has been shown yet.
    Indices wanted_;
    /// The job is opening the recording of the current event.
    bool followsSelection_ = false;
    Job job_;
    Job rescaleJob_;
};

} // namespace chirpscope::ui
