#include "ui/frame/plot/canvas.h"

#include "ui/frame/plot/plot_style.h"

#include <qcustomplot.h>

namespace chirpscope::ui {
namespace {

/// Runs a painting function as part of one of the plot's layers.
class PaintedLayer final : public QCPLayerable {
public:
    PaintedLayer(QCustomPlot* plot, const QString& layer, std::function<void(QPainter&)> paint)
        : QCPLayerable(plot, layer), paint_(std::move(paint)) {}

protected:
    void applyDefaultAntialiasingHint(QCPPainter* painter) const override {
        painter->setAntialiasing(false);
    }
    void draw(QCPPainter* painter) override { paint_(*painter); }

private:
    std::function<void(QPainter&)> paint_;
};

/// Paints straight onto the window, over the plot. A buffered layer would be cleared and blended
/// whole at every frame, for the sake of two lines.
class Overlay final : public QWidget {
public:
    Overlay(QWidget* parent, std::function<void(QPainter&)> paint)
        : QWidget(parent), paint_(std::move(paint)) {
        setAttribute(Qt::WA_TransparentForMouseEvents);
    }

protected:
    void paintEvent(QPaintEvent* /*event*/) override {
        QPainter painter(this);
        paint_(painter);
    }

private:
    std::function<void(QPainter&)> paint_;
};

} // namespace

Canvas::Canvas(Axes axes, QMargins margins) : plot_(new QCustomPlot(this)) {
    setMouseTracking(true);
    plot_->setAttribute(Qt::WA_TransparentForMouseEvents);
    plot_->setAttribute(Qt::WA_OpaquePaintEvent);
    plot_->setFocusPolicy(Qt::NoFocus);
    stylePlot(*plot_);
    setMargins(margins);
    setAxes(axes);
    setTicks(*plot_->xAxis, timeTicks);
    setTicks(*plot_->yAxis, [this](Interval band, double pixels) {
        return frequencyTicks(band, pixels, logFrequency_);
    });

    const auto prepared = [this](bool clipped, void (Canvas::*paint)(QPainter&)) {
        return [this, clipped, paint](QPainter& painter) {
            if (plotRect().isEmpty()) {
                return;
            }
            painter.setClipRect(clipped ? plotRect() : rect());
            painter.setFont(plotFont(*this));
            (this->*paint)(painter);
        };
    };
    plot_->layer("overlay")->setMode(QCPLayer::lmLogical);
    new PaintedLayer(plot_, "main", prepared(true, &Canvas::paintContent));
    new PaintedLayer(plot_, "axes", prepared(false, &Canvas::paintMargins));
    overlay_ = new Overlay(this, prepared(true, &Canvas::paintOverlay));
}

void Canvas::setMargins(QMargins margins) {
    if (margins != margins_) {
        margins_ = margins;
        plot_->axisRect()->setMargins(margins);
        redraw();
        emit resized();
    }
}

void Canvas::setTimeAxisShown(bool shown) {
    plot_->xAxis->setVisible(shown);
    setMargins({margins_.left(), margins_.top(), margins_.right(), shown ? timeAxisHeight : 0});
}

void Canvas::setAxes(Axes axes) {
    plot_->xAxis->setVisible(axes.time);
    plot_->yAxis->setVisible(axes.frequency);
    redraw();
}

void Canvas::setTicksOf(Qt::Orientation axis, std::function<Ticks(Interval, double)> ticksFor) {
    setTicks(axis == Qt::Horizontal ? *plot_->xAxis : *plot_->yAxis, std::move(ticksFor));
}

void Canvas::setRegion(const Region& region, bool logFrequency) {
    region_ = {region.time, logFrequency ? loggable(region.freq) : region.freq};
    logFrequency_ = logFrequency;
    plot_->xAxis->setRange(region_.time.low, region_.time.high);
    plot_->yAxis->setScaleType(logFrequency ? QCPAxis::stLogarithmic : QCPAxis::stLinear);
    plot_->yAxis->setRange(region_.freq.low, region_.freq.high);
    redraw();
}

Viewport Canvas::viewport() const {
    return {region_, std::max(1, plotRect().width()), std::max(1, plotRect().height()),
            logFrequency_};
}

Viewport Canvas::deviceViewport() const {
    Viewport device = viewport();
    device.width = qRound(device.width * devicePixelRatioF());
    device.height = qRound(device.height * devicePixelRatioF());
    return device;
}

QPointF Canvas::pointOf(double time, double hertz) const {
    const Viewport shown = viewport();
    return {margins_.left() + shown.xOf(time), margins_.top() + shown.yOf(hertz)};
}

QRectF Canvas::rectOf(const Region& region) const {
    const QRectF limit = QRectF(plotRect()).adjusted(-20, -20, 20, 20);
    const auto corner = [&](double time, double hertz) {
        const QPointF point = pointOf(time, hertz);
        return QPointF(qBound(limit.left(), point.x(), limit.right()),
                       qBound(limit.top(), point.y(), limit.bottom()));
    };
    return {corner(region.time.low, region.freq.high), corner(region.time.high, region.freq.low)};
}

void Canvas::redraw() {
    if (std::exchange(redrawPending_, true)) {
        return;
    }
    QMetaObject::invokeMethod(
        this,
        [this] {
            redrawPending_ = false;
            plot_->setBufferDevicePixelRatio(devicePixelRatioF());
            plot_->replot(QCustomPlot::rpQueuedRefresh);
        },
        Qt::QueuedConnection);
}

void Canvas::redrawOverlay() {
    overlay_->update();
}

void Canvas::resizeEvent(QResizeEvent* /*event*/) {
    plot_->setGeometry(rect());
    overlay_->setGeometry(rect());
    emit resized();
}

void Canvas::changeEvent(QEvent* event) {
    if (event->type() == QEvent::PaletteChange) {
        stylePlot(*plot_);
        redraw();
    }
}

QFont plotFont(const QWidget& widget) {
    QFont font = widget.font();
    font.setPointSizeF(font.pointSizeF() * 0.88);
    return font;
}

} // namespace chirpscope::ui
