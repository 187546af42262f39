#include "ui/features/review/scatter_chart.h"

#include "ui/frame/style/theme.h"

#include <QPainter>

namespace chirpscope::ui {

double ScatterChart::leastHeight(double width, const QFont& font) const {
    constexpr double usualShape = 0.6;
    return std::max(usualShape * width,
                    static_cast<double>(content_.legend.size() + 5) * QFontMetricsF(font).height());
}

ChartPlot ScatterChart::plotIn(QSizeF size, const QFont& font) const {
    const QFontMetricsF metrics(font);
    const double line = metrics.height();
    double legend = 0;
    for (const auto& entry : content_.legend) {
        legend = std::max(legend, metrics.horizontalAdvance(legendText(entry.first)));
    }
    const QMarginsF margins(5.5 * line, line, std::min(legend + 3 * line, size.width() / 2),
                            3.2 * line);
    return {QRectF({}, size).marginsRemoved(margins), size, line};
}

void ScatterChart::paint(ChartPainter& out, const ChartPlot& plot) const {
    const auto& [across, up] = content_.spans;
    const auto xOf = [&, span = across](double value) {
        return plot.left() + plot.width() * (value - span.low) / span.size();
    };
    const auto yOf = [&, span = up](double value) {
        return plot.bottom() - plot.height() * (value - span.low) / span.size();
    };
    out.axisBelow(plot, ChartPainter::marksOf(numberTicks(across, plot.width() / 2), xOf));
    out.axisLeft(plot, ChartPainter::marksOf(numberTicks(up, plot.height()), yOf));
    out.label({plot.center().x(), plot.bottom() + 1.7 * plot.line}, Qt::AlignHCenter | Qt::AlignTop,
              content_.acrossTitle, false);
    out.textUpwards({plot.line, plot.center().y()}, StyledText(content_.upTitle));
    out.frame(plot);
    for (double y = plot.top() + plot.line / 2; const auto& [label, colour] : content_.legend) {
        out.swatch({plot.right() + plot.line / 2, y}, QColor(colour));
        out.label({plot.right() + 1.6 * plot.line, y}, Qt::AlignLeft | Qt::AlignVCenter,
                  printableText(legendText(label)), false);
        y += plot.line;
    }
    out.painter.setRenderHint(QPainter::Antialiasing);
    for (const ScatterContent::Point& point : content_.points) {
        out.painter.setPen(QPen(QColor(point.colour).darker(130), plot.line / 14));
        out.painter.setBrush(point.candidate ? QBrush() : QBrush(QColor(point.colour)));
        out.painter.drawEllipse(QPointF(xOf(point.across), yOf(point.up)), plot.line / 5,
                                plot.line / 5);
    }
}

} // namespace chirpscope::ui
