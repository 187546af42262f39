#pragma once

#include "core/document/project_change.h"
#include "core/document/sites.h"

#include <QHash>
#include <QObject>
#include <QUndoStack>

namespace chirpscope {
struct RecordingInfo;
}

namespace chirpscope::ui {

/// What has just happened to the document. Valid during the signal only.
struct DocumentChange {
    const ProjectPatch& out;
    const ProjectPatch& in;
    /// The events that came in are to be selected.
    bool selects = false;
    /// An undo or a redo, which the user should get to see.
    bool replayed = false;
    /// Another project has taken the place of the last. The patches are empty.
    bool isNew = false;

    /// Whether recordings have come or gone, so that indices may have other meanings.
    bool changesList() const { return isNew || !out.rows.empty() || !in.rows.empty(); }
    /// The label list, or the listed values of attributes.
    bool changesLabels() const {
        return out.items.labels != in.items.labels ||
               out.items.attributeValues != in.items.attributeValues;
    }
    /// Whether any recording may now be of another site, or have another clock time.
    bool changesSitesOrClocks() const;
    /// The index that a recording now has. Empty if it has gone.
    std::optional<std::size_t> indexAfter(std::size_t index) const;
};

/// The project, with its recordings, labels and settings, and the one undo history.
class Document : public QObject {
    Q_OBJECT

public:
    /// It never changes, and any thread may read it.
    using Snapshot = std::shared_ptr<const Project>;
    using Edit = std::function<void(Project&)>;
    enum class Select { Nothing, NewEvents };

    /// Valid until the next change.
    const Project& project() const { return *project_; }
    /// Costs nothing.
    Snapshot snapshot() const { return project_; }
    QUndoStack& history() { return history_; }

    /// Those of project(). Valid until the next change.
    const Sites& sites() const;
    /// Keeps what the header of a recording says, as it was opened with `timeExpansion`. That is no
    /// edit, so it joins the project only in withHeaders().
    void noteHeader(const RecordingInfo& info, std::optional<double> timeExpansion);
    /// project(), with the facts of every header that has been noted.
    Project withHeaders() const;
    /// Corrects the clock of recording `index`, which `info` describes.
    void correctClock(std::size_t index, RecordingInfo& info) const;
    /// The corrected ISO 8601 time of `second` into a recording, or nothing. It reads no file.
    QString clockTimeOf(std::size_t index, double second) const;

    /// Replaces everything, and empties the history.
    void reset(Project project);
    /// Makes whatever `change` does to a copy of the project one undo step, called `what`. There is
    /// none if it changes nothing or throws. Columns that it fills are added to the project's.
    /// It joins the last step if both have the same `series`, as the moves of one slider do.
    void edit(const QString& what, const Edit& change, Select select = Select::Nothing,
              std::optional<int> series = {});
    /// A number that no series has had.
    int newSeries() { return ++lastSeries_; }
    /// Outside the history, so only for what no step in it can depend on.
    void amend(const Edit& change);
    /// For SettingsGroup, which tells of the change itself. Undo and redo leave settings alone.
    void setSettings(const std::string& group, const SettingGroups::mapped_type& values);
    /// For EventList, which tells of the change itself. Undo and redo leave thresholds alone,
    /// except in a step that renames labels.
    void setThresholds(const Thresholds& thresholds);

    /// Whether changed() is being sent. No edit may start until that is over.
    bool isChanging() const { return changing_; }

    /// Whether there is anything that no table on disk is known to hold.
    bool holdsUnexportedWork() const;
    /// The events of these recordings, as they are in `written`, are in a table on disk.
    void markExported(const Project& written);

signals:
    /// When a feature hears of it, the workspace's events and tracks have followed already.
    void changed(const chirpscope::ui::DocumentChange& change);
    /// The last step of the history, called `what`, has deleted something or reached many things.
    void editedMuch(const QString& what, const QString& counts);
    void exportedChanged();

private:
    class Step;

    void announce(const DocumentChange& change);

    Snapshot project_ = std::make_shared<Project>();
    /// Made when they are first asked for.
    mutable std::optional<Sites> sites_;
    /// By path and the user's time expansion.
    std::map<std::pair<QString, std::optional<double>>, RecordingFacts> headers_;
    /// By path.
    QHash<QString, SharedList<Event>> exported_;
    QUndoStack history_;
    bool changing_ = false;
    int lastSeries_ = 0;
};

} // namespace chirpscope::ui
