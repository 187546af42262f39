#pragma once

#include "ui/features/survey/file_list_model.h"

#include <QTreeView>

namespace chirpscope::ui {

/// The project's recordings, at the left of the window. Choosing one shows it.
class FileList : public QTreeView {
    Q_OBJECT

public:
    FileList(Workspace& workspace, ProjectModel& project);

    const FileListModel& files() const { return model_; }
    /// The selected recordings and those in the selected folders, in the order of the project.
    ProjectModel::Indices chosen() const;
    /// Shows the next or the previous recording that can be read. In a sequence it moves there.
    void step(int direction);
    /// Joins the selected recordings, else those that follow on from the shown one. Parts a
    /// sequence.
    void toggleSequence();

    /// Marks the selected recordings as reviewed, or as not if all are. From a single one that is
    /// now done, it moves on.
    void toggleReviewed();

    /// Lists only the recordings whose folders, name or site hold every word of `text`. Stepping
    /// passes over the others.
    void search(const QString& text);

protected:
    void paintEvent(QPaintEvent* event) override;

private:
    /// Returns whether anything in or below `folder` is still listed.
    bool hideUnmatched(const QModelIndex& folder, const QString& path);
    void go(std::size_t index);
    /// The recording in the middle of the view.
    std::size_t looked() const;
    void markShown();
    /// Makes the list wide enough for names like the first, within reason.
    void fitNames();

    Workspace& workspace_;
    ProjectModel& project_;
    FileListModel model_;
    QStringList sought_;
};

/// `list` under a search and a button for `menu`, and over a line that says how much of the project
/// has been reviewed.
QWidget* makeFilePanel(FileList* list, QMenu& menu);

} // namespace chirpscope::ui
