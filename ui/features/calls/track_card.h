#pragma once

#include "ui/features/calls/tracks_table.h"
#include "ui/frame/panels/card_face.h"

class QMenu;

namespace chirpscope::ui {

class Commands;
class TrackPlots;
class ValueList;

/// The card's face for tracks: their values and plots, and one click further the measurements of
/// one track's sound alone, the chirp-rate plane and the settings of tracing.
class TrackCard : public CardFace {
    Q_OBJECT

public:
    /// `menu` holds the commands on the selected tracks.
    TrackCard(TrackEditor& editor, const Commands& commands, QMenu& menu);

    void showCount(const TrackCensus& census);
    QWidget& settings() const { return *settings_; }

protected:
    void showEvent(QShowEvent* event) override;

private:
    QWidget* makeSoloChoice();
    void showVoices();
    void followSelection();
    void showFigures(const Track* track);
    void followCursor();
    void measure();

    TrackEditor& editor_;
    Workspace& workspace_;
    std::vector<VoiceCount> voices_;
    QWidget* settings_;
    TrackPlots* plots_;
    ValueList* figures_;
    ValueList* alone_;
    Job planeJob_;
    Job measureJob_;
};

} // namespace chirpscope::ui
