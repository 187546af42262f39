#pragma once

#include "ui/frame/panes/pane_canvas.h"

class QLabel;
class QToolButton;

namespace chirpscope::ui {

class ElidedLabel;
class PaneStrip;

/// One of the panes side by side: a heading, the focus by one method, and a strip under it.
class FocusPane : public QWidget {
    Q_OBJECT

public:
    FocusPane(Workspace& workspace, const std::string& methodKey);

    PaneModel& model() { return model_; }
    PaneCanvas& canvas() { return *canvas_; }
    /// The panes share their levels, so only the last one shown has a colour bar.
    void setColourBar(bool shown);

signals:
    void maximiseRequested();
    void hideRequested();
    void settingsRequested(const std::string& methodKey);

protected:
    void showEvent(QShowEvent* event) override;
    void hideEvent(QHideEvent* event) override;

private:
    QLayout* makeHeading();
    void updateHeading();
    void setChecked(bool checked);

    Workspace& workspace_;
    PaneModel model_;
    PaneCanvas* canvas_;
    PaneStrip* strip_;
    QToolButton* methodButton_ = nullptr;
    ElidedLabel* summary_ = nullptr;
    QLabel* sharpness_ = nullptr;
    QToolButton* check_ = nullptr;
    QToolButton* warning_ = nullptr;
};

} // namespace chirpscope::ui
