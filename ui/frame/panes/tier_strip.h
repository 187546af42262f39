#pragma once

#include "ui/frame/plot/interactive_canvas.h"

namespace chirpscope::ui {

/// Events with their elements, and events that have no band, as bars in tiers under the main
/// spectrogram. It is hidden while the recording has none. A drag moves an end of the selected one.
/// Otherwise it selects elements, or adds an event.
class TierStrip final : public InteractiveCanvas {
    Q_OBJECT

public:
    explicit TierStrip(Workspace& workspace);

    /// Where the event in `row` is drawn. Empty if it is not.
    QRectF barOf(int row) const;

signals:
    void heightChanged();
    /// By a double click on the selected event.
    void labelRequested();

protected:
    Gesture gestureAt(QPointF point, Qt::MouseButton button,
                      Qt::KeyboardModifiers modifiers) override;
    void paintContent(QPainter& painter) override;
    void mouseDoubleClickEvent(QMouseEvent* event) override;

private:
    int tierHeight() const { return fontMetrics().height() + 3; }
    QRectF barOf(Interval time, int tier) const;
    int rowAt(QPointF point) const;
    /// Drags one end of `event` while the other stays at `fixed`. It replaces the event in `row`,
    /// or is added if that is noRow.
    Gesture spanGesture(const Event& event, int row, double fixed);
    /// Selects the bars that a drag passes over, in the tier where it began.
    Gesture selectGesture(QPointF from);
    /// Whether the tier at `point` is one of elements.
    bool holdsElements(QPointF point) const;
    void paintBar(QPainter& painter, const Event& event, int tier, bool selected) const;
    /// Within one recording the strip only grows, so that a filter or an edit does not move it.
    void fitHeight();

    int tiers_ = 0;
};

} // namespace chirpscope::ui
