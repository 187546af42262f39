#pragma once

#include "ui/frame/panes/focus_pane.h"
#include "ui/frame/panes/main_spectrogram.h"

#include <QSplitter>

namespace chirpscope::ui {

/// The overview, waveform and main spectrogram, above the panes.
class SpectrogramArea : public QSplitter {
    Q_OBJECT

public:
    explicit SpectrogramArea(Workspace& workspace);

    MainSpectrogram& main() { return *main_; }
    const std::vector<FocusPane*>& panes() const { return panes_; }
    /// The spectrogram that has the keyboard, else the main one.
    SpectrogramCanvas& activeCanvas();

    bool isPaneShown(std::size_t index) const { return shown_[index]; }
    void setPaneShown(std::size_t index, bool shown);
    /// All of them together. Each keeps its own switch meanwhile.
    bool showsPanes() const { return showsPanes_ && std::ranges::count(shown_, true) > 0; }
    void setShowsPanes(bool shown);
    /// Gives one pane the whole area, or restores the layout if it has it.
    void toggleMaximised(FocusPane* pane);
    /// The pane that has the keyboard or is maximised, else the first that is shown; or null.
    FocusPane* activePane() const;

signals:
    void panesChanged();

protected:
    bool eventFilter(QObject* watched, QEvent* event) override;

private:
    void arrange();
    void placePanes();

    QWidget* top_;
    QWidget* paneRow_;
    MainSpectrogram* main_;
    std::vector<FocusPane*> panes_;
    std::vector<bool> shown_;
    bool showsPanes_ = true;
    FocusPane* maximised_ = nullptr;
};

} // namespace chirpscope::ui
