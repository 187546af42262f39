#pragma once

#include "ui/features/review/scatter_chart.h"
#include "ui/frame/plot/canvas.h"

namespace chirpscope::ui {

class EventsModel;
class Workspace;

/// The table's events as points, coloured by label. A click goes to the event, and a ring selects
/// all within it. The canvas's time is the one column and its frequency the other.
class ScatterCanvas final : public Canvas {
    Q_OBJECT

public:
    ScatterCanvas(Workspace& workspace, const EventsModel& model);

    /// Takes the values afresh. A column of -1 gives no points.
    void plot(int acrossColumn, int upColumn);

    const ScatterContent& content() const { return content_; }

protected:
    void paintContent(QPainter& painter) override;
    void paintOverlay(QPainter& painter) override;
    bool event(QEvent* event) override;
    void mousePressEvent(QMouseEvent* event) override;
    void mouseMoveEvent(QMouseEvent* event) override;
    void mouseReleaseEvent(QMouseEvent* event) override;

private:
    using Point = ScatterContent::Point;

    void paintLegend(QPainter& painter) const;
    QPointF placeOf(const Point& point) const { return pointOf(point.across, point.up); }
    /// Null unless one is within a few pixels.
    const Point* nearest(QPointF place) const;

    Workspace& workspace_;
    const EventsModel& model_;
    ScatterContent content_;
    /// The ring that is being drawn, or empty.
    QPolygonF ring_;
};

} // namespace chirpscope::ui
