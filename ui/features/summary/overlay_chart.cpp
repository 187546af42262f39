#include "ui/features/summary/overlay_chart.h"

#include "core/analysis/tracks/curve.h"
#include "core/audio/recording_list.h"
#include "ui/frame/style/theme.h"

#include <cmath>

namespace chirpscope::ui {

OverlayChart::OverlayChart(std::vector<PlacedEvent> events, QHash<QString, QColor> colours)
    : events_(std::move(events)), colours_(std::move(colours)) {
    std::map<std::pair<QString, QString>, Panel> byLabel;
    Region spans{{0, 0}, {HUGE_VAL, 0}};
    for (const PlacedEvent& placed : events_) {
        const QString& label = placed.event.label;
        byLabel.try_emplace({naturalSortKey(label), label}, Panel{label})
            .first->second.events.push_back(&placed);
        const Region box = boxAround(placed.event.track->points);
        spans = {
            {0, std::max(spans.time.high, box.time.size())},
            {std::min(spans.freq.low, box.freq.low), std::max(spans.freq.high, box.freq.high)}};
    }
    for (auto& entry : byLabel) {
        panels_.push_back(std::move(entry.second));
    }
    spans_ = {{0, withRoom(spans.time).high}, withRoom(spans.freq).clippedTo({0, HUGE_VAL})};
}

int OverlayChart::columns() const {
    constexpr int most = 4;
    const auto count = static_cast<int>(panels_.size());
    return count == 4 ? 2 : count <= 6 ? std::clamp(count, 1, 3) : most;
}

int OverlayChart::rows() const {
    return (static_cast<int>(panels_.size()) + columns() - 1) / columns();
}

double OverlayChart::leastHeight(double /*width*/, const QFont& font) const {
    return (9.5 * rows() + 4) * QFontMetricsF(font).height();
}

ChartPlot OverlayChart::plotIn(QSizeF size, const QFont& font) const {
    const double line = QFontMetricsF(font).height();
    return {QRectF({}, size).marginsRemoved({4.5 * line, 0, 0, 3.2 * line}), size, line};
}

QRectF OverlayChart::areaOf(const ChartPlot& plot, int index) const {
    const QSizeF cell(plot.width() / columns(), plot.height() / rows());
    const int row = index / columns();
    return QRectF(plot.topLeft() + QPointF(index % columns() * cell.width(), row * cell.height()),
                  cell)
        .adjusted(0, 2 * plot.line, -plot.line, 0);
}

QPointF OverlayChart::placeOf(const QRectF& area, double sinceStartS, double hertz) const {
    return {area.left() + area.width() * sinceStartS / spans_.time.size(),
            area.bottom() - area.height() * (hertz - spans_.freq.low) / spans_.freq.size()};
}

void OverlayChart::paintPanel(ChartPainter& out, const ChartPlot& plot, int index) const {
    const Panel& panel = panels_[index];
    const QRectF area = areaOf(plot, index);
    out.painter.setRenderHint(QPainter::Antialiasing, false);
    out.title(area, tr("%1 (n = %L2)").arg(legendText(panel.label)).arg(panel.events.size()),
              area.right());
    out.frame(area);
    ChartPainter::Marks below =
        ChartPainter::marksOf(timeTicks(spans_.time, area.width()),
                              [&](double second) { return placeOf(area, second, 0).x(); });
    ChartPainter::Marks left =
        ChartPainter::marksOf(frequencyTicks(spans_.freq, area.height(), false),
                              [&](double hertz) { return placeOf(area, 0, hertz).y(); });
    for (const auto& [marks, isOuter] :
         {std::pair{&below, index + columns() >= std::ssize(panels_)},
          {&left, index % columns() == 0}}) {
        for (ChartPainter::Mark& mark : *marks) {
            mark.text = isOuter ? mark.text : QString();
        }
    }
    out.axisBelow(area, below, columns() > 1);
    out.axisLeft(area, left);
    // The more lines there are, the fainter each is, so that the usual shape stands out.
    const double opacity = std::clamp(3 / std::sqrt(std::ssize(panel.events)), 0.08, 0.9);
    out.painter.setRenderHint(QPainter::Antialiasing);
    out.painter.setPen(QPen(withAlpha(colours_.value(panel.label, Qt::gray), qRound(255 * opacity)),
                            plot.line / 12));
    for (const PlacedEvent* placed : panel.events) {
        const Track& track = *placed->event.track;
        QPolygonF line;
        for (const TrackPoint& point : track.points) {
            line << placeOf(area, point.timeS - track.time().low, point.freqHz);
        }
        out.painter.drawPolyline(line);
    }
}

void OverlayChart::paint(ChartPainter& out, const ChartPlot& plot) const {
    for (int index = 0; index < std::ssize(panels_); ++index) {
        paintPanel(out, plot, index);
    }
    const QRectF area = areaOf(plot, 0);
    const QString unit = qs(timeTicks(spans_.time, area.width()).unit);
    out.label({plot.center().x(), plot.bottom() + 1.7 * plot.line}, Qt::AlignHCenter | Qt::AlignTop,
              tr("Time from the start of the track (%1)").arg(unit.isEmpty() ? "m:ss" : unit),
              false);
    out.textUpwards(
        {plot.line, plot.center().y()},
        tr("Frequency (%1)").arg(qs(frequencyTicks(spans_.freq, area.height(), false).unit)));
}

const PlacedEvent* OverlayChart::eventAt(const ChartPlot& plot, QPointF point) const {
    const PlacedEvent* nearest = nullptr;
    double least = plot.line / 2;
    for (int index = 0; index < std::ssize(panels_); ++index) {
        const QRectF area = areaOf(plot, index);
        if (!area.contains(point)) {
            continue;
        }
        const double sinceStart = (point.x() - area.left()) / area.width() * spans_.time.size();
        for (const PlacedEvent* placed : panels_[index].events) {
            const Track& track = *placed->event.track;
            const TrackPoint on =
                pointAt(track.points, track.time().clamp(track.time().low + sinceStart));
            const double distance =
                QLineF(point, placeOf(area, on.timeS - track.time().low, on.freqHz)).length();
            if (distance < least) {
                least = distance;
                nearest = placed;
            }
        }
    }
    return nearest;
}

QString OverlayChart::describe(const ChartPlot& plot, QPointF point) const {
    const PlacedEvent* placed = eventAt(plot, point);
    return placed == nullptr ? QString()
                             : tr("Event %1 of %2").arg(placed->event.id, placed->event.file);
}

} // namespace chirpscope::ui
