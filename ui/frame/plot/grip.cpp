#include "ui/frame/plot/grip.h"

#include <cmath>

namespace chirpscope::ui {
namespace {

/// To the power of ten that is under a tenth of `perPixel`, so that tables hold short numbers.
double rounded(double value, double perPixel) {
    const double scale = std::pow(10.0, std::max(0.0, 1 - std::floor(std::log10(perPixel))));
    return std::round(value * scale) / scale;
}

double roundedTime(const Canvas& canvas, double time) {
    return rounded(time, canvas.viewport().secondsPerPixel());
}

double roundedFrequency(const Canvas& canvas, double hertz) {
    const Viewport viewport = canvas.viewport();
    return rounded(hertz, viewport.frequencyAt(viewport.height - 1) - viewport.region.freq.low);
}

Grip edgeAt(Interval span, double at, Qt::Edge lowEdge, Qt::Edge highEdge) {
    const double inside = std::min(4.0, span.size() / 4);
    if (at <= span.low + inside) {
        return lowEdge;
    }
    return at >= span.high - inside ? Grip(highEdge) : Grip();
}

} // namespace

Grip gripAt(const QRectF& rect, QPointF point) {
    constexpr double reach = 5;
    if (!rect.adjusted(-reach, -reach, reach, reach).contains(point)) {
        return {};
    }
    return edgeAt({rect.left(), rect.right()}, point.x(), Qt::LeftEdge, Qt::RightEdge) |
           edgeAt({rect.top(), rect.bottom()}, point.y(), Qt::TopEdge, Qt::BottomEdge);
}

Qt::CursorShape shapeOf(Grip grip) {
    const bool sideways = grip.testAnyFlags(Qt::LeftEdge | Qt::RightEdge);
    const bool upright = grip.testAnyFlags(Qt::TopEdge | Qt::BottomEdge);
    if (grip == wholeGrip) {
        return Qt::SizeAllCursor;
    }
    if (sideways && upright) {
        return grip.testFlag(Qt::LeftEdge) == grip.testFlag(Qt::TopEdge) ? Qt::SizeFDiagCursor
                                                                         : Qt::SizeBDiagCursor;
    }
    return sideways ? Qt::SizeHorCursor : Qt::SizeVerCursor;
}

Region dragged(const Canvas& canvas, const Region& region, Grip grip, QPointF from, QPointF to,
               const Region& bounds) {
    const double later = canvas.timeAt(to) - canvas.timeAt(from);
    const double fromHz = canvas.frequencyAt(from);
    const double toHz = canvas.frequencyAt(to);
    const auto time = [&](double value, Qt::Edge edge) {
        return grip.testFlag(edge) && to.x() != from.x() ? roundedTime(canvas, value + later)
                                                         : value;
    };
    const auto hertz = [&](double value, Qt::Edge edge) {
        if (!grip.testFlag(edge) || to.y() == from.y()) {
            return value;
        }
        return roundedFrequency(canvas, canvas.viewport().logFrequency ? value * toHz / fromHz
                                                                       : value + toHz - fromHz);
    };
    const Region moved{Interval::between(time(region.time.low, Qt::LeftEdge),
                                         time(region.time.high, Qt::RightEdge)),
                       Interval::between(hertz(region.freq.low, Qt::BottomEdge),
                                         hertz(region.freq.high, Qt::TopEdge))};
    // An imported box may already reach outside the recording, and is not cut for that.
    const Region limits{{bounds.time.low, std::max(bounds.time.high, region.time.high)},
                        {bounds.freq.low, std::max(bounds.freq.high, region.freq.high)}};
    return grip == wholeGrip ? moved.movedInto(limits) : moved.clippedTo(limits);
}

Region spanned(const Canvas& canvas, QPointF a, QPointF b) {
    const Region region{Interval::between(roundedTime(canvas, canvas.timeAt(a)),
                                          roundedTime(canvas, canvas.timeAt(b))),
                        Interval::between(roundedFrequency(canvas, canvas.frequencyAt(a)),
                                          roundedFrequency(canvas, canvas.frequencyAt(b)))};
    return region.clippedTo(canvas.viewport().region);
}

} // namespace chirpscope::ui
