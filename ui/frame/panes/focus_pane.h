#pragma once

#include "ui/frame/panes/pane_canvas.h"

class QLabel;
class QMenu;
class QToolButton;

namespace chirpscope::ui {

class ElidedLabel;
class FocusWaveform;
class SpectrumPlot;

/// One of the three views: a heading with its menu, over the focus as one method pictures it.
class FocusPane : public QWidget {
    Q_OBJECT

public:
    FocusPane(Workspace& workspace, const std::string& methodKey);

    PaneModel& model() { return model_; }
    PaneCanvas& canvas() { return *canvas_; }
    SpectrumPlot& spectrum() { return *spectrum_; }

    /// The key of a view method, or one of these three.
    static constexpr auto meanSpectrumKey = "spectrum";
    static constexpr auto sliceKey = "slice";
    static constexpr auto waveformKey = "waveform";
    const std::string& shownKey() const { return key_; }
    /// Passes over a key that it does not know.
    void setShownKey(const std::string& key);
    /// Shows `method` as `variant` of it, or in its usual form if that is null.
    void choose(const ViewMethod& method, const ViewVariant* variant);
    bool showsSpectrum() const { return key_ == meanSpectrumKey || key_ == sliceKey; }
    bool showsSpectrogram() const { return !showsSpectrum() && key_ != waveformKey; }
    QString title() const;
    /// Whether the method's curves are wanted under the views.
    bool wantsCurves() const;
    /// Replaces the contents of `menu` with what the view can show, and the commands on it.
    void fill(QMenu& menu);

    /// The views share their axes and their colour bar, so each has only some of them.
    struct Frame {
        bool frequencyAxis = true;
        bool timeAxis = true;
        bool colourBar = true;
        /// Pixels to the right of the picture.
        int right = colourBarMargin;

        int left() const { return frequencyAxis ? axisMargin : 0; }
    };
    void setFrame(Frame frame);

signals:
    /// What it shows, or whether it wants its curves.
    void contentChanged();
    void maximiseRequested();
    void hideRequested();
    void settingsRequested(const std::string& methodKey);

protected:
    void showEvent(QShowEvent* event) override;
    void hideEvent(QHideEvent* event) override;
    void resizeEvent(QResizeEvent* event) override;

private:
    QWidget* makeHeading();
    void updateHeading();
    void addMethods(QMenu& menu);

    Workspace& workspace_;
    PaneModel model_;
    PaneCanvas* canvas_;
    SpectrumPlot* spectrum_;
    FocusWaveform* waveform_;
    std::string key_;
    bool askedForCurves_ = false;
    QWidget* heading_ = nullptr;
    QToolButton* methodButton_ = nullptr;
    ElidedLabel* summary_ = nullptr;
    QLabel* resolution_ = nullptr;
    QToolButton* warning_ = nullptr;
    QToolButton* export_ = nullptr;
};

} // namespace chirpscope::ui
