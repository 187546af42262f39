#pragma once

#include "core/analysis/calls/voices.h"
#include "ui/features/calls/track_editor.h"

#include <QSortFilterProxyModel>
#include <QTableView>

namespace chirpscope::ui {

/// What is shown on the open channel.
struct TrackCensus {
    /// Tracks with their harmonics, and single ridges.
    int calls = 0;
    int tracks = 0;
    /// Those that the settings hide.
    int hidden = 0;
    std::vector<VoiceCount> voices{};

    /// "12 tracks, 3 hidden · at least 4 voices at once"
    QString text() const;
    /// How the voices were counted. Empty with fewer than two.
    QString explanation() const;
};

/// One row for each track that is shown. Its selection is the workspace's.
class TracksTable : public QTableView {
    Q_OBJECT

public:
    explicit TracksTable(TrackEditor& editor);

signals:
    void counted(const chirpscope::ui::TrackCensus& census);
    /// By Enter, F2 or a double click.
    void labelRequested();

protected:
    void keyPressEvent(QKeyEvent* event) override;
    void paintEvent(QPaintEvent* event) override;

private:
    class Model;

    void showColumnsFor(const TrackCensus& census);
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
