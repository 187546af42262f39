#pragma once

#include "core/analysis/tracks/harmonics.h"
#include "ui/features/calls/track_editor.h"

#include <QScrollArea>

class QLabel;

namespace chirpscope::ui {

class Commands;
class TrackPlots;

/// The side page: the selected tracks' plots, the chirp plane, the measurements of one track alone,
/// and the settings.
class TrackPage : public QScrollArea {
    Q_OBJECT

public:
    TrackPage(TrackEditor& editor, const Commands& commands);

    void showCount(int tracks, Chorus chorus);

protected:
    void showEvent(QShowEvent* event) override;

private:
    QWidget* makeValues();
    void followSelection();
    void followCursor();
    void measure();

    TrackEditor& editor_;
    Workspace& workspace_;
    QLabel* count_;
    TrackPlots* plots_;
    std::vector<QLabel*> values_;
    Job planeJob_;
    Job measureJob_;
};

} // namespace chirpscope::ui
