#pragma once

#include "ui/frame/panes/boundary_edits.h"
#include "ui/frame/panes/pane_model.h"
#include "ui/frame/plot/interactive_canvas.h"

namespace chirpscope::ui {

/// A method's own curves over the time of the focus. If the method splits the focus into segments,
/// their boundaries are dragged, added and removed here.
class PaneStrip final : public InteractiveCanvas {
    Q_OBJECT

public:
    PaneStrip(Workspace& workspace, const PaneModel& pane);

protected:
    Gesture gestureAt(QPointF point, Qt::MouseButton button,
                      Qt::KeyboardModifiers modifiers) override;
    void paintContent(QPainter& painter) override;
    void paintOverlay(QPainter& painter) override;
    void mouseDoubleClickEvent(QMouseEvent* event) override;

private:
    void refresh();
    const ViewResult* result() const;
    std::optional<std::size_t> boundaryAt(QPointF point) const;
    /// Adds a boundary at `point`, or removes the one that is there.
    void toggleBoundary(QPointF point);
    void storeBoundaries();

    void showMenu(QPointF point);
    QColor colourOf(std::size_t series) const;
    void paintSeries(QPainter& painter, const Series& series) const;

    const PaneModel& pane_;

    /// The result's, or the user's until the result catches up with them.
    std::vector<double> boundaries_;
    const Setting* boundarySetting_ = nullptr;

    BoundaryEdits edits_;
};

} // namespace chirpscope::ui
