#include "ui/features/review/precision_chart.h"

#include "ui/frame/panels/label_check_table.h"
#include "ui/frame/style/theme.h"

#include <cmath>

namespace chirpscope::ui {
namespace {

/// The verdicts lie just outside the chances from 0 to 1.
constexpr Interval chanceSpan{-0.08, 1.08};

} // namespace

PrecisionChart::PrecisionChart(const LabelCheck& check, std::optional<double> threshold)
    : check_(check), threshold_(threshold),
      scores_(scaleOfScores(check.scores) == ScoreScale::Logit ? Interval{0, 1}
                                                               : withRoom(check.scores)) {
    check_.waiting = std::vector<double>();
}

ChartPlot PrecisionChart::plotIn(QSizeF size, const QFont& font) const {
    const double line = QFontMetricsF(font).height();
    return {QRectF({}, size).marginsRemoved({4.5 * line, 2 * line, 4 * line, 3.2 * line}), size,
            line};
}

QPointF PrecisionChart::pointOf(const QRectF& plot, double score, double chance) const {
    return {plot.left() + plot.width() * (scores_.clamp(score) - scores_.low) / scores_.size(),
            plot.bottom() - plot.height() * (chance - chanceSpan.low) / chanceSpan.size()};
}

void PrecisionChart::paint(ChartPainter& out, const ChartPlot& plot) const {
    out.title(plot,
              tr("%1: %2 of %3 right")
                  .arg(legendText(check_.label), QString::number(check_.right),
                       QString::number(check_.judged)),
              plot.right());
    out.axisBelow(plot,
                  ChartPainter::marksOf(numberTicks(scores_, plot.width() / 2),
                                        [&](double score) { return pointOf(plot, score, 0).x(); }));
    ChartPainter::Marks chances;
    for (int percent = 0; percent <= 100; percent += 25) {
        chances.push_back({pointOf(plot, 0, percent / 100.0).y(), QString("%1%").arg(percent)});
    }
    out.axisLeft(plot, chances);
    out.label({plot.center().x(), plot.bottom() + 1.7 * plot.line}, Qt::AlignHCenter | Qt::AlignTop,
              tr("Score"), false);
    out.textUpwards({plot.line, plot.center().y()}, StyledText(tr("Chance of being right")));
    out.frame(plot);
    out.painter.setRenderHint(QPainter::Antialiasing);
    paintCurve(out, plot);
    paintThreshold(out, plot);
    const auto chanceOfKind = [](bool isRight) {
        return isRight ? (1 + chanceSpan.high) / 2 : chanceSpan.low / 2;
    };
    for (const bool isRight : {true, false}) {
        out.label(pointOf(plot, scores_.high, chanceOfKind(isRight)) + QPointF(plot.line / 2, 0),
                  Qt::AlignLeft | Qt::AlignVCenter, isRight ? tr("right") : tr("wrong"));
    }
    out.painter.setPen(Qt::NoPen);
    out.painter.setBrush(withAlpha(out.palette.color(QPalette::Text), 120));
    for (const Verdict& verdict : check_.verdicts) {
        out.painter.drawEllipse(pointOf(plot, verdict.score, chanceOfKind(verdict.isRight)),
                                plot.line / 6, plot.line / 6);
    }
}

void PrecisionChart::paintCurve(ChartPainter& out, const ChartPlot& plot) const {
    constexpr int steps = 200;
    if (!check_.estimate) {
        return;
    }
    QPolygonF line;
    QPolygonF band;
    for (int step = 0; step <= steps; ++step) {
        const double score = check_.scores.low + check_.scores.size() * step / steps;
        const Interval chances = check_.estimate->chanceIntervalAt(score);
        line << pointOf(plot, score, check_.estimate->chanceAt(score));
        band.append(pointOf(plot, score, chances.high));
        band.prepend(pointOf(plot, score, chances.low));
    }
    const QColor colour = out.palette.color(QPalette::Link);
    out.painter.setPen(Qt::NoPen);
    out.painter.setBrush(withAlpha(colour, 55));
    out.painter.drawPolygon(band);
    out.painter.setPen(
        QPen(colour, plot.line / 8, check_.fit.curve ? Qt::SolidLine : Qt::DashLine));
    out.painter.drawPolyline(line);
}

void PrecisionChart::paintThreshold(ChartPainter& out, const ChartPlot& plot) const {
    out.painter.setPen(
        QPen(out.palette.color(QPalette::PlaceholderText), plot.line / 16, Qt::DotLine));
    out.painter.drawLine(pointOf(plot, scores_.low, check_.precision),
                         pointOf(plot, scores_.high, check_.precision));
    if (!threshold_ || !scores_.contains(*threshold_)) {
        return;
    }
    const QColor colour = amber(out.palette);
    out.painter.setPen(QPen(colour, plot.line / 12));
    out.painter.drawLine(pointOf(plot, *threshold_, 0), pointOf(plot, *threshold_, 1));
    if (check_.threshold == threshold_) {
        out.painter.setPen(QPen(colour, plot.line / 6, Qt::SolidLine, Qt::FlatCap));
        out.painter.drawLine(pointOf(plot, check_.interval.low, check_.precision),
                             pointOf(plot, check_.interval.high, check_.precision));
    }
    const bool isAtTheRight = *threshold_ > scores_.low + 0.8 * scores_.size();
    out.label(pointOf(plot, *threshold_, 0.08) + QPointF(plot.line / (isAtTheRight ? -3 : 3), 0),
              (isAtTheRight ? Qt::AlignRight : Qt::AlignLeft) | Qt::AlignVCenter,
              tr("Threshold %1").arg(thresholdText(threshold_)), false);
}

QString PrecisionChart::describe(const ChartPlot& plot, QPointF point) const {
    if (!check_.estimate || !plot.contains(point)) {
        return {};
    }
    const double score = scores_.low + scores_.size() * (point.x() - plot.left()) / plot.width();
    const Interval chances = check_.estimate->chanceIntervalAt(score);
    return tr("At a score of %1, the chance of being right is %2% (%3 to %4%).")
        .arg(thresholdText(score))
        .arg(std::lround(100 * check_.estimate->chanceAt(score)))
        .arg(std::lround(100 * chances.low))
        .arg(std::lround(100 * chances.high));
}

} // namespace chirpscope::ui
