#include "ui/features/summary/overlay_chart.h"

#include "core/analysis/tracks/curve.h"
#include "core/audio/recording_list.h"
#include "core/render/typesetting.h"
#include "ui/frame/style/theme.h"

#include <cmath>

namespace chirpscope::ui {

namespace {

/// Axes that hold all these tracks, from their starts.
Region spansFor(std::span<const PlacedEvent* const> events) {
    double longest = 0;
    Interval band{HUGE_VAL, 0};
    for (const PlacedEvent* placed : events) {
        const Region box = boxAround(placed->event.track->points);
        longest = std::max(longest, box.time.size());
        band = {std::min(band.low, box.freq.low), std::max(band.high, box.freq.high)};
    }
    return {{0, withRoom({0, longest}).high}, withRoom(band).clippedTo({0, HUGE_VAL})};
}

} // namespace

OverlayChart::OverlayChart(std::vector<PlacedEvent> events, QHash<QString, QColor> colours,
                           Style style)
    : events_(std::move(events)), colours_(std::move(colours)), style_(style) {
    std::map<std::pair<QString, QString>, Panel> byLabel;
    std::vector<const PlacedEvent*> all;
    for (const PlacedEvent& placed : events_) {
        const QString& label = placed.event.label;
        byLabel.try_emplace({naturalSortKey(label), label}, Panel{label})
            .first->second.events.push_back(&placed);
        all.push_back(&placed);
    }
    const Region spans = spansFor(all);
    for (auto& [key, panel] : byLabel) {
        panel.spans = style.equalAxes ? spans : spansFor(panel.events);
        panels_.push_back(std::move(panel));
    }
    timeUnitS_ = spans.time.high < 1 ? 1e-3 : 1;
    frequencyUnitHz_ = spans.freq.high < 2000 ? 1 : 1e3;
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
        .adjusted(0, 2 * plot.line, -(style_.equalAxes ? 1 : 2.5) * plot.line,
                  style_.equalAxes ? 0 : -plot.line);
}

QPointF OverlayChart::Panel::placeOf(const QRectF& area, double sinceStartS, double hertz) const {
    return {area.left() + area.width() * sinceStartS / spans.time.size(),
            area.bottom() - area.height() * (hertz - spans.freq.low) / spans.freq.size()};
}

void OverlayChart::paintPanel(ChartPainter& out, const ChartPlot& plot, int index) const {
    const Panel& panel = panels_[index];
    const QRectF area = areaOf(plot, index);
    out.painter.setRenderHint(QPainter::Antialiasing, false);
    const QString count = tr(" (n = %L1)").arg(panel.events.size());
    StyledText title =
        shortened(StyledText::label(legendText(panel.label), style_.italicNames),
                  out.painter.font(), area.width() - out.metrics.horizontalAdvance(count));
    out.text(area.topLeft() - QPointF(0, 4), Qt::AlignLeft | Qt::AlignBottom, title += count);
    out.frame(area);
    const auto inUnits = [](Interval span, double unit) {
        return Interval{span.low / unit, span.high / unit};
    };
    ChartPainter::Marks below = ChartPainter::marksOf(
        numberTicks(inUnits(panel.spans.time, timeUnitS_), 0.8 * area.width()),
        [&](double time) { return panel.placeOf(area, time * timeUnitS_, 0).x(); });
    ChartPainter::Marks left = ChartPainter::marksOf(
        numberTicks(inUnits(panel.spans.freq, frequencyUnitHz_), 1.5 * area.height()),
        [&](double frequency) { return panel.placeOf(area, 0, frequency * frequencyUnitHz_).y(); });
    for (const auto& [marks, isOuter] :
         {std::pair{&below, index + columns() >= std::ssize(panels_)},
          {&left, index % columns() == 0}}) {
        for (ChartPainter::Mark& mark : *marks) {
            mark.text = isOuter || !style_.equalAxes ? mark.text : QString();
        }
    }
    out.axisBelow(area, below, columns() > 1);
    out.axisLeft(area, left);
    const bool isOnPaper = out.palette.color(QPalette::Base).lightness() > 128;
    const QColor colour = colours_.value(panel.label, Qt::gray).darker(isOnPaper ? 150 : 100);
    // The more lines there are, the fainter each is, so that the usual shape stands out.
    const double opacity = std::clamp(3 / std::sqrt(std::ssize(panel.events)), 0.08, 0.9);
    out.painter.setRenderHint(QPainter::Antialiasing);
    out.painter.setPen(QPen(withAlpha(colour, qRound(255 * opacity)), plot.line / 12));
    for (const PlacedEvent* placed : panel.events) {
        const Track& track = *placed->event.track;
        QPolygonF line;
        for (const TrackPoint& point : track.points) {
            line << panel.placeOf(area, point.timeS - track.time().low, point.freqHz);
        }
        out.painter.drawPolyline(line);
    }
}

void OverlayChart::paint(ChartPainter& out, const ChartPlot& plot) const {
    for (int index = 0; index < std::ssize(panels_); ++index) {
        paintPanel(out, plot, index);
    }
    out.label({plot.center().x(), plot.bottom() + 1.7 * plot.line}, Qt::AlignHCenter | Qt::AlignTop,
              tr("Time from the start of the track (%1)").arg(timeUnitS_ < 1 ? "ms" : "s"), false);
    out.textUpwards({plot.line, plot.center().y()},
                    tr("Frequency (%1)").arg(frequencyUnitHz_ > 1 ? "kHz" : "Hz"));
}

const PlacedEvent* OverlayChart::eventAt(const ChartPlot& plot, QPointF point) const {
    const PlacedEvent* nearest = nullptr;
    double least = plot.line / 2;
    for (int index = 0; index < std::ssize(panels_); ++index) {
        const QRectF area = areaOf(plot, index);
        if (!area.contains(point)) {
            continue;
        }
        const Panel& panel = panels_[index];
        const double sinceStart =
            (point.x() - area.left()) / area.width() * panel.spans.time.size();
        for (const PlacedEvent* placed : panel.events) {
            const Track& track = *placed->event.track;
            const TrackPoint on =
                pointAt(track.points, track.time().clamp(track.time().low + sinceStart));
            const double distance =
                QLineF(point, panel.placeOf(area, on.timeS - track.time().low, on.freqHz)).length();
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
