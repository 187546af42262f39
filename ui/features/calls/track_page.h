#pragma once

#include "ui/features/calls/tracks_table.h"

#include <QScrollArea>

class QLabel;

namespace chirpscope::ui {

class Commands;
class TrackPlots;

/// The side page: the count of voices, the selection's plots, the chirp plane, the measurements of
/// one call alone, and the settings.
class TrackPage : public QScrollArea {
    Q_OBJECT

public:
    TrackPage(TrackEditor& editor, const Commands& commands);

    void showCount(const TrackCensus& census);

protected:
    void showEvent(QShowEvent* event) override;

private:
    QWidget* makeThreshold();
    QWidget* makeSettings();
    QWidget* makeValues();
    void showVoices();
    void followSelection();
    void followCursor();
    void measure();

    TrackEditor& editor_;
    Workspace& workspace_;
    std::vector<VoiceCount> voices_;
    QLabel* count_;
    TrackPlots* plots_;
    std::vector<QLabel*> values_;
    Job planeJob_;
    Job measureJob_;
};

} // namespace chirpscope::ui
