#pragma once

#include "core/audio/recording_list.h"
#include "ui/model/project_model.h"

#include <QAbstractListModel>
#include <QTimer>

namespace chirpscope::ui {

/// The project's recordings as rows, with what their headers say, read in the background.
class FileListModel : public QAbstractListModel {
    Q_OBJECT

public:
    enum Role {
        /// The duration and the start time, or why the file cannot be opened.
        DetailRole = Qt::UserRole,
        CountRole,
        FailedRole,
    };

    FileListModel(Workspace& workspace, ProjectModel& project);

    int rowCount(const QModelIndex& parent = {}) const override;
    QVariant data(const QModelIndex& index, int role) const override;

    /// Null until the file has been looked at.
    const ListedRecording* listed(std::size_t index) const;
    /// The recordings around `index` that each start where the one before ends.
    ProjectModel::Indices runAround(std::size_t index) const;

private:
    using Key = std::pair<QString, std::optional<double>>;

    void refresh();
    void recount();
    QString detailOf(std::size_t index) const;

    ProjectModel& project_;
    std::vector<Key> keys_;
    std::map<Key, ListedRecording> listed_;
    std::vector<ProjectModel::Count> counts_;
    QTimer recountSoon_;
    Job job_;
};

} // namespace chirpscope::ui
