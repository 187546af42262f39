#include "ui/features/summary/strip_chart.h"

#include "core/base/number_text.h"
#include "core/render/typesetting.h"
#include "ui/frame/style/theme.h"

#include <cmath>
#include <numbers>

namespace chirpscope::ui {
namespace {

/// A larger group is thinned evenly to this many dots. Its summary is still of all its events.
constexpr std::size_t mostDots = 2000;

} // namespace

StripChart::StripChart(std::vector<Group> groups, QString valueTitle, QString groupTitle)
    : groups_(std::move(groups)), valueTitle_(std::move(valueTitle)),
      groupTitle_(std::move(groupTitle)) {
    Interval span{HUGE_VAL, -HUGE_VAL};
    for (const Group& group : groups_) {
        const ValueSummary& summary = summaries_.emplace_back(ValueSummary::of(group.values));
        if (summary.mean) {
            const auto [least, most] = std::ranges::minmax(group.values);
            span = {std::min({span.low, least, *summary.mean - summary.sd.value_or(0)}),
                    std::max({span.high, most, *summary.mean + summary.sd.value_or(0)})};
        }
    }
    span_ = span.size() >= 0 ? withRoom(span) : Interval{0, 1};
}

double StripChart::leastHeight(double /*width*/, const QFont& font) const {
    return (1.6 * static_cast<double>(groups_.size()) + 6) * QFontMetricsF(font).height();
}

ChartPlot StripChart::plotIn(QSizeF size, const QFont& font) const {
    const QFontMetricsF metrics(font);
    const double line = metrics.height();
    double names = 0;
    for (const Group& group : groups_) {
        names = std::max(names, metrics.horizontalAdvance(group.name));
    }
    QRectF plot = QRectF({}, size).marginsRemoved(
        {std::min(names, size.width() / 3) + 2.5 * line, 2 * line, 4.5 * line, 3.2 * line});
    plot.setHeight(std::min(plot.height(), 7 * line * static_cast<double>(groups_.size())));
    return {plot, size, line};
}

void StripChart::paintGroup(ChartPainter& out, const QRectF& strip, std::size_t index) const {
    const Group& group = groups_[index];
    const ValueSummary& summary = summaries_[index];
    const double line = out.metrics.height();
    const double y = strip.center().y();
    const double reach = std::min(0.32 * strip.height(), 1.5 * line);
    out.text({strip.left() - 6, y}, Qt::AlignRight | Qt::AlignVCenter,
             shortened(printableText(group.name), out.painter.font(), strip.left() - 2 * line));
    out.label({strip.right() + 6, y}, Qt::AlignLeft | Qt::AlignVCenter,
              tr("n = %L1").arg(summary.n));
    out.painter.setPen(Qt::NoPen);
    out.painter.setBrush(
        withAlpha(group.colour.isValid() ? group.colour : out.palette.color(QPalette::Link), 170));
    for (std::size_t n = 0; n < group.values.size(); n += group.values.size() / mostDots + 1) {
        // Steps of the golden ratio spread the dots evenly, and the same way every time.
        const double share = std::fmod(0.5 + static_cast<double>(n) * std::numbers::phi, 1);
        out.painter.drawEllipse(QPointF(xOf(strip, group.values[n]), y + (2 * share - 1) * reach),
                                line / 6, line / 6);
    }
    if (!summary.mean || !summary.median) {
        return;
    }
    const QColor ink = out.palette.color(QPalette::Text);
    out.painter.setPen(QPen(ink, line / 11));
    if (const double sd = summary.sd.value_or(0); sd > 0) {
        out.painter.drawLine(
            QLineF(xOf(strip, *summary.mean - sd), y, xOf(strip, *summary.mean + sd), y));
    }
    const double median = xOf(strip, *summary.median);
    out.painter.drawLine(QLineF(median, y - reach, median, y + reach));
    out.painter.setBrush(out.palette.base());
    out.painter.drawEllipse(QPointF(xOf(strip, *summary.mean), y), line / 4, line / 4);
}

void StripChart::paint(ChartPainter& out, const ChartPlot& plot) const {
    out.title(plot, tr("Ring and bar: mean ± SD. Upright line: median."), plot.page.width());
    out.axisBelow(plot, ChartPainter::marksOf(numberTicks(span_, plot.width() / 2),
                                              [&](double value) { return xOf(plot, value); }));
    out.label({plot.center().x(), plot.bottom() + 1.7 * plot.line}, Qt::AlignHCenter | Qt::AlignTop,
              valueTitle_, false);
    out.textUpwards({0.8 * plot.line, plot.center().y()}, printableText(groupTitle_));
    out.frame(plot);
    out.painter.setRenderHint(QPainter::Antialiasing);
    const double pitch = plot.height() / static_cast<double>(groups_.size());
    for (std::size_t index = 0; index < groups_.size(); ++index) {
        paintGroup(
            out,
            {plot.left(), plot.top() + pitch * static_cast<double>(index), plot.width(), pitch},
            index);
    }
}

QString StripChart::describe(const ChartPlot& plot, QPointF point) const {
    const auto index = static_cast<std::size_t>(std::max(
        0.0, (point.y() - plot.top()) / plot.height() * static_cast<double>(groups_.size())));
    if (!plot.contains(point) || index >= groups_.size()) {
        return {};
    }
    const auto text = [](std::optional<double> value) {
        return value ? qs(roundedText(*value, 4)) : "–";
    };
    const ValueSummary& summary = summaries_[index];
    return tr("%1: mean %2, SD %3, median %4")
        .arg(groups_[index].name, text(summary.mean), text(summary.sd), text(summary.median));
}

} // namespace chirpscope::ui
