#pragma once

#include "core/analysis/tracks/harmonics.h"
#include "ui/features/calls/track_editor.h"

#include <QSortFilterProxyModel>
#include <QTableView>

namespace chirpscope::ui {

/// One row for each track of the open channel. Its selection is the workspace's.
class TracksTable : public QTableView {
    Q_OBJECT

public:
    explicit TracksTable(TrackEditor& editor);

signals:
    void counted(int tracks, chirpscope::Chorus chorus);

protected:
    void paintEvent(QPaintEvent* event) override;

private:
    class Model;

    void refill();
    void giveSelection();
    void takeSelection();

    TrackEditor& editor_;
    Workspace& workspace_;
    Model* rows_;
    QSortFilterProxyModel* sorted_;
    Job job_;
    bool syncing_ = false;
};

} // namespace chirpscope::ui
