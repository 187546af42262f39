#include "ui/features/compare/matrix_chart.h"

#include <QPainter>

namespace chirpscope::ui {
namespace {

/// The share of the figure's width that the matrix takes.
constexpr double matrixShare = 0.58;

} // namespace

MatrixChart::MatrixChart(QImage picture, std::vector<Stripe> stripes)
    : picture_(std::move(picture)), stripes_(std::move(stripes)) {
    for (const auto& [label, colour] : stripes_) {
        if (colour.isValid()) {
            legend_[label] = colour;
        }
    }
}

double MatrixChart::leastHeight(double width, const QFont& font) const {
    const double line = QFontMetricsF(font).height();
    return std::max(matrixShare * width, static_cast<double>(legend_.size()) * line) + 4 * line;
}

ChartPlot MatrixChart::plotIn(QSizeF size, const QFont& font) const {
    const double line = QFontMetricsF(font).height();
    return {QRectF(1.5 * line, 1.5 * line, matrixShare * size.width(), matrixShare * size.width()),
            size, line};
}

void MatrixChart::paint(ChartPainter& out, const ChartPlot& plot) const {
    // A viewer of PDF or SVG would blur cells of one pixel each into their neighbours.
    constexpr int leastPixels = 1024;
    const int side = picture_.width() * (leastPixels / picture_.width() + 1);
    out.painter.drawImage(plot, picture_.scaled(side, side));
    const double step = plot.width() / static_cast<double>(stripes_.size());
    for (double along = 0; const Stripe& stripe : stripes_) {
        if (stripe.colour.isValid()) {
            out.painter.fillRect(
                QRectF(plot.left() + along, plot.top() - plot.line, step, 0.7 * plot.line),
                stripe.colour);
            out.painter.fillRect(
                QRectF(plot.left() - plot.line, plot.top() + along, 0.7 * plot.line, step),
                stripe.colour);
        }
        along += step;
    }
    out.label({plot.center().x(), plot.bottom() + plot.line / 2}, Qt::AlignHCenter | Qt::AlignTop,
              tr("%L1 events, in the order of their clusters").arg(stripes_.size()), false);
    out.colourBar(plot, "viridis",
                  {{plot.bottom(), "0"}, {plot.center().y(), "0.5"}, {plot.top(), "1"}});
    out.textUpwards({plot.right() + 25 + 2.2 * plot.line, plot.center().y()},
                    StyledText(tr("Similarity")));
    const double left = plot.right() + 25 + 3.5 * plot.line;
    for (double y = plot.top() + plot.line / 2; const auto& [label, colour] : legend_) {
        out.swatch({left, y}, colour);
        out.label({left + plot.line, y}, Qt::AlignLeft | Qt::AlignVCenter,
                  printableText(label.simplified()), false);
        y += plot.line;
    }
}

} // namespace chirpscope::ui
