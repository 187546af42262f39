#include "core/render/figure_painter.h"
#include "core/render/track_colour.h"

#include <QPainter>

// Everything is cut to the plot before it is drawn, so a vector file holds nothing outside it.
namespace chirpscope {
namespace {

/// The part of `line` inside `plot`, by the method of Liang and Barsky.
std::optional<QLineF> partInside(const QLineF& line, const QRectF& plot) {
    Interval inside{0, 1};
    for (const auto& [speed, room] : {std::pair{-line.dx(), line.x1() - plot.left()},
                                      {line.dx(), plot.right() - line.x1()},
                                      {-line.dy(), line.y1() - plot.top()},
                                      {line.dy(), plot.bottom() - line.y1()}}) {
        if (speed > 0) {
            inside.high = std::min(inside.high, room / speed);
        } else if (speed < 0) {
            inside.low = std::max(inside.low, room / speed);
        } else if (room < 0) {
            return std::nullopt;
        }
    }
    if (inside.size() < 0) {
        return std::nullopt;
    }
    return QLineF(line.pointAt(inside.low), line.pointAt(inside.high));
}

void drawInside(QPainter& painter, const QPolygonF& points, const QRectF& plot) {
    QPolygonF run;
    const auto finishRun = [&] {
        if (!run.empty()) {
            painter.drawPolyline(std::exchange(run, {}));
        }
    };
    for (qsizetype index = 1; index < points.size(); ++index) {
        if (const auto part = partInside({points[index - 1], points[index]}, plot)) {
            if (run.empty() || run.back() != part->p1()) {
                finishRun();
                run << part->p1();
            }
            run << part->p2();
        }
    }
    finishRun();
}

/// Above its box, inside the plot, and not over one of `taken`.
void drawTag(QPainter& painter, const QRectF& plot, const QRectF& box, const FigureBox& mark,
             QColor shade, std::vector<QRectF>& taken) {
    const QFontMetricsF metrics(painter.font());
    const QString text =
        metrics.elidedText(printableText(mark.label.left(200)), Qt::ElideRight, plot.width() - 6);
    QRectF tag(0, 0, metrics.horizontalAdvance(text) + 6, metrics.height());
    tag.moveTo(std::max(plot.left(), std::min(box.left(), plot.right() - tag.width())),
               std::max(plot.top(), box.top() - tag.height() - 1));
    if (text.isEmpty() ||
        std::ranges::any_of(taken, [&](const QRectF& other) { return other.intersects(tag); })) {
        return;
    }
    taken.push_back(tag);
    shade.setAlpha(150);
    painter.fillRect(tag, shade);
    painter.setPen(mark.colour);
    painter.drawText(QPointF(tag.left() + 3, tag.top() + metrics.ascent()), text);
}

} // namespace

void paintMarks(QPainter& painter, const QRectF& plot, const Viewport& viewport,
                const FigureContent& content, const FigurePanel& panel) {
    const auto pointOf = [&](double time, double hertz) {
        return plot.topLeft() + QPointF(viewport.xOf(time), viewport.yOf(hertz));
    };
    painter.save();
    painter.setRenderHint(QPainter::Antialiasing);
    for (const Track& track : content.tracks) {
        QPolygonF line;
        for (const TrackPoint& point : track.points) {
            line << pointOf(point.timeS, point.freqHz);
        }
        const QColor colour = content.trackInk.value_or(
            trackColour(track).darker(content.shade.lightness() > 128 ? 140 : 100));
        painter.setPen(QPen(colour, 1.3, Qt::SolidLine, Qt::RoundCap, Qt::RoundJoin));
        drawInside(painter, line, plot);
    }
    std::vector<std::pair<const FigureBox*, QRectF>> shown;
    std::vector<FigureBox> boxes = content.boxes;
    boxes.insert(boxes.end(), panel.boxes.begin(), panel.boxes.end());
    for (const FigureBox& box : boxes) {
        const auto& [time, band] = box.region;
        if (time.overlaps(viewport.region.time) && band.overlaps(viewport.region.freq)) {
            shown.emplace_back(&box,
                               QRectF(pointOf(time.low, band.high), pointOf(time.high, band.low)));
            painter.setPen(QPen(box.colour, 1.2, Qt::SolidLine, Qt::SquareCap, Qt::MiterJoin));
            drawInside(painter, shown.back().second, plot);
        }
    }
    QFont smaller = painter.font();
    smaller.setPixelSize(FigureStyle::textUnits - 1);
    painter.setFont(smaller);
    std::vector<QRectF> taken;
    for (const auto& [box, rect] : shown) {
        drawTag(painter, plot, rect, *box, content.shade, taken);
    }
    painter.restore();
}

} // namespace chirpscope
