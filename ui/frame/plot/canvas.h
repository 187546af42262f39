#pragma once

#include "core/render/raster.h"
#include "core/render/ticks.h"

#include <QWidget>

class QCustomPlot;

namespace chirpscope::ui {

/// The left margin of every plot that shares the time axis, so that they line up.
inline constexpr int axisMargin = 56;
/// Their right margin, which holds the colour bar.
inline constexpr int colourBarMargin = 50;
/// Between two views that stand side by side.
inline constexpr int paneGap = 6;
inline constexpr int timeAxisHeight = 20;

/// Time and frequency axes around an area that a subclass paints. It wraps a QCustomPlot, whose
/// header stays out of ours, and takes the mouse and the keys itself.
class Canvas : public QWidget {
    Q_OBJECT

public:
    struct Axes {
        bool time = false;
        bool frequency = false;
    };

    Canvas(Axes axes, QMargins margins);

    void setMargins(QMargins margins);
    /// Also makes room for it, or takes that away.
    void setTimeAxisShown(bool shown);
    void setAxes(Axes axes);
    /// In place of the usual ticks. `ticksFor` takes the span and the length of the axis.
    void setTicksOf(Qt::Orientation axis, std::function<Ticks(Interval, double)> ticksFor);
    void setRegion(const Region& region, bool logFrequency);

    const Region& region() const { return region_; }
    /// The area inside the axes, in this widget's coordinates.
    QRect plotRect() const { return rect().marginsRemoved(margins_); }
    /// The region over plotRect().
    Viewport viewport() const;
    /// The same in device pixels, for making images.
    Viewport deviceViewport() const;

    QPointF pointOf(double time, double hertz) const;
    /// Cut off a little outside the plot, because painters fail on huge coordinates.
    QRectF rectOf(const Region& region) const;
    double timeAt(QPointF point) const { return viewport().timeAt(point.x() - margins_.left()); }
    double frequencyAt(QPointF point) const {
        return viewport().frequencyAt(point.y() - margins_.top());
    }

    /// Paints again when control returns to the event loop.
    void redraw();
    /// Paints only the overlay again, which is much cheaper.
    void redrawOverlay();

signals:
    /// The plot's size in pixels has changed.
    void resized();

protected:
    /// Under the axes, clipped to plotRect().
    virtual void paintContent(QPainter& painter) = 0;
    /// In the margins.
    virtual void paintMargins(QPainter& /*painter*/) {}
    /// On top of everything, clipped to plotRect(): whatever follows the mouse.
    virtual void paintOverlay(QPainter& /*painter*/) {}

    void resizeEvent(QResizeEvent* event) override;
    void changeEvent(QEvent* event) override;

private:
    QCustomPlot* plot_;
    QWidget* overlay_ = nullptr;
    QMargins margins_;
    Region region_{{0, 1}, {0, 1}};
    bool logFrequency_ = false;
    bool redrawPending_ = false;
};

/// The font of tick labels and of text on plots.
QFont plotFont(const QWidget& widget);

} // namespace chirpscope::ui
