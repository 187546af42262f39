#pragma once

#include "ui/frame/panes/main_spectrogram.h"
#include "ui/frame/panes/three_views.h"

class QSplitter;

namespace chirpscope::ui {

class OverviewStrip;
class PaneStrip;

/// The plots of the sound, from the top: the overview, the waveform, the main spectrogram with its
/// tiers, the three views, and the waveform of the focus. The place says which of them are shown.
class SpectrogramArea : public QWidget {
    Q_OBJECT

public:
    explicit SpectrogramArea(Workspace& workspace);

    MainSpectrogram& main() { return *main_; }
    ThreeViews& views() { return *views_; }
    const std::vector<FocusPane*>& panes() const { return views_->panes(); }
    /// It parts the waveform, the main spectrogram, the views and their waveform.
    QSplitter& splitter() { return *splitter_; }
    /// The spectrogram that has the keyboard, else the main one.
    SpectrogramCanvas& activeCanvas();

    /// Gives one view the main spectrogram's room as well, or shows all the views again if one lies
    /// over the others.
    void toggleEnlarged(FocusPane& pane);
    /// Shows the parts that belong to the workspace's place.
    void arrange();

protected:
    void resizeEvent(QResizeEvent* event) override;

private:
    Workspace& workspace_;
    MainSpectrogram* main_;
    ThreeViews* views_;
    OverviewStrip* overview_;
    QSplitter* splitter_;
    /// One for each view.
    std::vector<PaneStrip*> curves_;
    bool enlarged_ = false;
};

} // namespace chirpscope::ui
