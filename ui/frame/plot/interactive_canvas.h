#pragma once

#include "ui/frame/plot/canvas.h"
#include "ui/model/workspace.h"

namespace chirpscope::ui {

/// What one press of a mouse button goes on to do. Any part may be left out.
struct Gesture {
    /// The mouse has moved far enough from the press to count as a drag, and is now here.
    std::function<void(QPointF)> drag{};
    /// The button came up after a drag.
    std::function<void()> drop{};
    /// The button came up where it went down.
    std::function<void()> click{};
    /// Escape was pressed during a drag.
    std::function<void()> cancel{};
    /// Shown while the mouse is where this gesture would start.
    Qt::CursorShape shape = Qt::ArrowCursor;
    /// Tells the user meanwhile what it would do.
    QString hint{};
};

/// A canvas that the wheel zooms, a drag pans, and the shared cursor crosses.
class InteractiveCanvas : public Canvas {
    Q_OBJECT

public:
    /// Zooming and panning change `model`.
    InteractiveCanvas(Workspace& workspace, RegionModel& model, Axes axes, QMargins margins);

    RegionModel& model() const { return model_; }

signals:
    /// A right click, at this point of the screen.
    void menuRequested(QPoint globalPoint, bool onEvent);

protected:
    /// What a click on the event in `row`, or on none, does to the selection. Ctrl adds the event
    /// or takes it out.
    void selectByClick(int row, Qt::KeyboardModifiers modifiers);
    /// Selects the event in `row`, if there is one, and asks for the menu.
    void requestMenu(QPointF point, int row);

    /// What pressing `button` at `point` would do. It must change nothing by itself.
    virtual Gesture gestureAt(QPointF point, Qt::MouseButton button,
                              Qt::KeyboardModifiers modifiers);
    virtual Cursor cursorAt(QPointF point) const { return {timeAt(point)}; }
    Gesture panGesture(QPointF from, bool inTime, bool inFrequency);
    Workspace& workspace() const { return workspace_; }
    /// Stops the drag under way, if any, and says whether there was one.
    bool cancelGesture();

    void paintOverlay(QPainter& painter) override;
    bool event(QEvent* event) override;
    void mousePressEvent(QMouseEvent* event) override;
    void mouseMoveEvent(QMouseEvent* event) override;
    void mouseReleaseEvent(QMouseEvent* event) override;
    void wheelEvent(QWheelEvent* event) override;
    void leaveEvent(QEvent* event) override;

private:
    Workspace& workspace_;
    RegionModel& model_;
    bool hasFrequencyAxis_;
    std::optional<Gesture> gesture_;
    Qt::MouseButton button_ = Qt::NoButton;
    QPointF pressedAt_;
    bool dragging_ = false;
};

} // namespace chirpscope::ui
