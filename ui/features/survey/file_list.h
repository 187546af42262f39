#pragma once

#include "ui/features/survey/file_list_model.h"

#include <QListView>

namespace chirpscope::ui {

/// The project's recordings, at the left of the window. Choosing one shows it.
class FileList : public QListView {
    Q_OBJECT

public:
    FileList(Workspace& workspace, ProjectModel& project);

    const FileListModel& files() const { return model_; }
    /// The selected recordings, in the order of the list.
    ProjectModel::Indices chosen() const;
    /// Shows the next or the previous recording that can be read. In a sequence it moves there.
    void step(int direction);
    /// Joins the selected recordings, else those that follow on from the shown one. Parts a
    /// sequence.
    void toggleSequence();

private:
    void go(std::size_t index);
    /// The recording in the middle of the view.
    std::size_t looked() const;
    void markShown();

    Workspace& workspace_;
    ProjectModel& project_;
    FileListModel model_;
};

} // namespace chirpscope::ui
