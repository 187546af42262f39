#pragma once

#include "core/audio/recording_list.h"
#include "ui/model/project_model.h"

#include <QAbstractItemModel>
#include <QTimer>

namespace chirpscope::ui {

/// The project's recordings in their folders, with what their headers say, read in the background.
/// Folders that hold all of them are left out, so one folder's recordings are a plain list.
class FileListModel : public QAbstractItemModel {
    Q_OBJECT

public:
    enum Role {
        /// Of a recording, the duration and the start time, or why it cannot be opened. Of a
        /// folder, how much of it has been reviewed.
        DetailRole = Qt::UserRole,
        CountRole,
        FailedRole,
        /// Whether the recording, or every one in the folder, has been reviewed.
        ReviewedRole,
    };

    /// Hidden candidates do not count.
    struct Tally {
        int recordings = 0;
        int reviewed = 0;
        int confirmed = 0;
        int candidates = 0;
    };

    FileListModel(Workspace& workspace, ProjectModel& project);

    QModelIndex index(int row, int column, const QModelIndex& parent = {}) const override;
    QModelIndex parent(const QModelIndex& child) const override;
    int rowCount(const QModelIndex& parent = {}) const override;
    int columnCount(const QModelIndex& /*parent*/ = {}) const override { return 1; }
    QVariant data(const QModelIndex& index, int role) const override;

    QModelIndex indexOf(std::size_t recording) const;
    /// That recording, or all in and below that folder.
    ProjectModel::Indices recordingsAt(const QModelIndex& index) const;
    bool hasFolders() const { return nodes_.size() > leaves_.size() + 1; }
    /// Of the whole project.
    const Tally& total() const { return nodes_.front().tally; }

    /// Null until the file has been looked at.
    const ListedRecording* listed(std::size_t index) const;
    /// The recordings around `index` that each start where the one before ends.
    ProjectModel::Indices runAround(std::size_t index) const;

signals:
    /// Counts or details have changed. There are too many rows to name.
    void updated();

private:
    using Key = std::pair<QString, std::optional<double>>;
    /// A folder or a recording. The first is the root, and each comes after its parent.
    struct Node {
        QString name{};
        std::size_t parent = 0;
        int row = 0;
        std::vector<std::size_t> children{};
        std::optional<std::size_t> recording{};
        Tally tally{};
        /// The events that the tally is of.
        SharedList<Event> counted{};
    };

    void refresh();
    void plantTree();
    void recount();
    QString detailOf(std::size_t index) const;
    QString toolTipOf(const Node& node) const;

    Workspace& workspace_;
    ProjectModel& project_;
    std::vector<Key> keys_;
    std::map<Key, ListedRecording> listed_;
    std::vector<Node> nodes_{1};
    /// The node of each recording.
    std::vector<std::size_t> leaves_;
    Thresholds countedHiding_;
    QTimer recountSoon_;
    Job job_;
};

} // namespace chirpscope::ui
