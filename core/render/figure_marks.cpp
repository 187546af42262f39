#include "core/render/figure_painter.h"
#include "core/render/track_colour.h"
#include "core/render/typesetting.h"

#include <QPainter>

#include <numeric>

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

/// The runs of a line that lie inside `plot`.
std::vector<QPolygonF> runsInside(const QPolygonF& points, const QRectF& plot) {
    std::vector<QPolygonF> runs;
    for (qsizetype index = 1; index < points.size(); ++index) {
        if (const auto part = partInside({points[index - 1], points[index]}, plot)) {
            if (runs.empty() || runs.back().back() != part->p1()) {
                runs.emplace_back() << part->p1();
            }
            runs.back() << part->p2();
        }
    }
    return runs;
}

void drawRuns(QPainter& painter, const std::vector<QPolygonF>& runs, const QPen& pen) {
    painter.setPen(pen);
    for (const QPolygonF& run : runs) {
        painter.drawPolyline(run);
    }
}

/// The black pen of the voice that is number `place` in order of time.
QPen dashedPen(std::size_t place) {
    static const std::vector<QList<qreal>> patterns{
        {}, {4, 2}, {1, 1.5}, {6, 1.5, 1, 1.5}, {10, 2.5}, {4, 1.5, 1, 1.5, 1, 1.5}};
    QPen pen(Qt::black, 1.2, Qt::SolidLine, Qt::FlatCap, Qt::RoundJoin);
    if (const QList<qreal>& pattern = patterns[place % patterns.size()]; !pattern.empty()) {
        pen.setDashPattern(pattern);
    }
    return pen;
}

/// Draws the tracks, and returns the pen of each. `lines` are their runs inside the plot.
std::vector<QPen> drawTracks(QPainter& painter, const FigureContent& content,
                             const std::vector<std::vector<QPolygonF>>& lines) {
    // Voices take the patterns in turn, so that those which sound together differ.
    std::vector<std::size_t> order(lines.size());
    std::iota(order.begin(), order.end(), 0);
    std::ranges::stable_sort(
        order, {}, [&](std::size_t index) { return content.tracks[index].track.time().low; });
    std::map<int, std::size_t> places;
    std::vector<QPen> pens(lines.size());
    for (const std::size_t index : order) {
        const Track& track = content.tracks[index].track;
        if (lines[index].empty()) {
            continue;
        }
        if (content.blackAndWhite) {
            pens[index] = dashedPen(places.try_emplace(track.group, places.size()).first->second);
            drawRuns(painter, lines[index],
                     QPen(Qt::white, 3, Qt::SolidLine, Qt::FlatCap, Qt::RoundJoin));
        } else {
            pens[index] =
                QPen(trackColour(track).darker(content.shade.lightness() > 128 ? 140 : 100), 1.3,
                     Qt::SolidLine, Qt::RoundCap, Qt::RoundJoin);
        }
        drawRuns(painter, lines[index], pens[index]);
    }
    return pens;
}

/// Places labels inside a plot so that none lies over another. One that finds no room is left out.
class Tags {
public:
    Tags(QPainter& painter, const QRectF& plot, const FigureContent& content)
        : painter_(painter), plot_(plot), content_(content) {}

    void addAbove(const QRectF& box, const FigureBox& mark) {
        const StyledText text = fitted(mark.label);
        const QSizeF size = sizeOf(text);
        const QRectF tag = inside({box.topLeft() - QPointF(0, size.height() + 1), size});
        if (!text.isEmpty() && isFree(tag)) {
            draw(tag, text, mark.colour);
        }
    }

    /// Beside line `index`, where it hides the least of all `lines`, and tied to it by a leader.
    void addBeside(const std::vector<std::vector<QPolygonF>>& lines, std::size_t index,
                   const QColor& colour) {
        const StyledText text = fitted(content_.tracks[index].label);
        if (text.isEmpty() || lines[index].empty()) {
            return;
        }
        const QSizeF size = sizeOf(text);
        const QPolygonF& run = *std::ranges::max_element(lines[index], {}, &QPolygonF::size);
        std::optional<std::pair<QRectF, QPointF>> best;
        double leastCost = HUGE_VAL;
        for (const double away : {7.0, -7.0, 20.0, -20.0}) {
            for (const double along : {0.5, 0.3, 0.7, 0.1, 0.9}) {
                const QPointF point = pointAlong(run, along);
                for (const double across : {0.5, 0.0, 1.0}) {
                    const QRectF tag =
                        inside({point - QPointF(across * size.width(),
                                                away > 0 ? away + size.height() : away),
                                size});
                    const double cost = isFree(tag) ? lengthUnder(tag, lines) : HUGE_VAL;
                    if (cost < leastCost) {
                        leastCost = cost;
                        best = {tag, point};
                    }
                }
            }
        }
        if (best) {
            const auto& [tag, point] = *best;
            painter_.setPen(QPen(colour, 0.7));
            painter_.drawLine(point, {std::clamp(point.x(), tag.left(), tag.right()),
                                      std::clamp(point.y(), tag.top(), tag.bottom())});
            draw(tag, text, colour);
        }
    }

private:
    static constexpr double padding = 3;

    static QPointF pointAlong(const QPolygonF& run, double share) {
        const double place = share * static_cast<double>(run.size() - 1);
        const auto before = static_cast<qsizetype>(place);
        return QLineF(run[before], run[before + 1]).pointAt(place - static_cast<double>(before));
    }

    static double lengthUnder(const QRectF& tag, const std::vector<std::vector<QPolygonF>>& lines) {
        const QRectF around = tag.adjusted(-padding, -padding, padding, padding);
        double length = 0;
        for (const std::vector<QPolygonF>& runs : lines) {
            for (const QPolygonF& run : runs) {
                if (run.front().x() > around.right() || run.back().x() < around.left()) {
                    continue;
                }
                for (qsizetype index = 1; index < run.size(); ++index) {
                    length += partInside({run[index - 1], run[index]}, around)
                                  .value_or(QLineF())
                                  .length();
                }
            }
        }
        return length;
    }

    StyledText fitted(const StyledText& text) const {
        return shortened(text, painter_.font(), plot_.width() - 2 * padding);
    }

    QSizeF sizeOf(const StyledText& text) const {
        return {textWidth(text, painter_.font()) + 2 * padding,
                QFontMetricsF(painter_.font()).height()};
    }

    QRectF inside(QRectF tag) const {
        tag.moveTo(std::max(plot_.left(), std::min(tag.left(), plot_.right() - tag.width())),
                   std::max(plot_.top(), std::min(tag.top(), plot_.bottom() - tag.height())));
        return tag;
    }

    bool isFree(const QRectF& tag) const {
        return std::ranges::none_of(taken_,
                                    [&](const QRectF& other) { return other.intersects(tag); });
    }

    void draw(const QRectF& tag, const StyledText& text, const QColor& colour) {
        taken_.push_back(tag);
        QColor shade = content_.shade;
        shade.setAlpha(content_.blackAndWhite ? 220 : 150);
        painter_.fillRect(tag, shade);
        painter_.setPen(content_.blackAndWhite ? Qt::black : colour);
        drawLabel(painter_, tag.topLeft() + QPointF(padding, 0), Qt::AlignLeft | Qt::AlignTop,
                  text);
    }

    QPainter& painter_;
    QRectF plot_;
    const FigureContent& content_;
    std::vector<QRectF> taken_;
};

} // namespace

void paintMarks(QPainter& painter, const QRectF& plot, const Viewport& viewport,
                const FigureContent& content, const FigurePanel& panel) {
    const auto pointOf = [&](double time, double hertz) {
        return plot.topLeft() + QPointF(viewport.xOf(time), viewport.yOf(hertz));
    };
    painter.save();
    painter.setRenderHint(QPainter::Antialiasing);
    std::vector<std::vector<QPolygonF>> lines;
    for (const FigureTrack& traced : content.tracks) {
        QPolygonF line;
        for (const TrackPoint& point : traced.track.points) {
            line << pointOf(point.timeS, point.freqHz);
        }
        lines.push_back(runsInside(line, plot));
    }
    const std::vector<QPen> pens = drawTracks(painter, content, lines);
    std::vector<std::pair<const FigureBox*, QRectF>> shown;
    std::vector<FigureBox> boxes = content.boxes;
    boxes.insert(boxes.end(), panel.boxes.begin(), panel.boxes.end());
    for (const FigureBox& box : boxes) {
        const auto& [time, band] = box.region;
        if (time.overlaps(viewport.region.time) && band.overlaps(viewport.region.freq)) {
            shown.emplace_back(&box,
                               QRectF(pointOf(time.low, band.high), pointOf(time.high, band.low)));
            drawRuns(painter, runsInside(shown.back().second, plot),
                     QPen(box.colour, 1.2, Qt::SolidLine, Qt::SquareCap, Qt::MiterJoin));
        }
    }
    QFont smaller = painter.font();
    smaller.setPixelSize(FigureStyle::textUnits - 1);
    painter.setFont(smaller);
    Tags tags(painter, plot, content);
    for (const auto& [box, rect] : shown) {
        tags.addAbove(rect, *box);
    }
    for (std::size_t index = 0; index < lines.size(); ++index) {
        tags.addBeside(lines, index, pens[index].color());
    }
    painter.restore();
}

} // namespace chirpscope
