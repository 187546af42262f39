#include "ui/features/summary/chart.h"

#include "core/render/figure.h"
#include "core/render/figure_file.h"
#include "core/render/figure_painter.h"
#include "ui/frame/style/theme.h"

#include <QMouseEvent>
#include <QToolTip>

namespace chirpscope::ui {
namespace {

constexpr double tickLength = 4;

} // namespace

ChartPainter::ChartPainter(QPainter& target, QPalette colours)
    : painter(target), palette(std::move(colours)), metrics(target.font()) {}

void ChartPainter::label(QPointF anchor, Qt::Alignment sides, const QString& text, bool faint) {
    constexpr double room = 4000;
    const auto offset = [&](Qt::Alignment first, Qt::Alignment last) {
        return sides & first ? 0 : sides & last ? -room : -room / 2;
    };
    const QPointF corner(offset(Qt::AlignLeft, Qt::AlignRight),
                         offset(Qt::AlignTop, Qt::AlignBottom));
    painter.setPen(palette.color(faint ? QPalette::PlaceholderText : QPalette::Text));
    painter.drawText(QRectF(anchor + corner, QSizeF(room, room)), static_cast<int>(sides.toInt()),
                     text);
}

double ChartPainter::title(const QRectF& plot, const QString& text, double right) {
    const QString shown =
        metrics.elidedText(printableText(text), Qt::ElideRight, right - plot.left());
    label(plot.topLeft() - QPointF(0, 4), Qt::AlignLeft | Qt::AlignBottom, shown, false);
    return plot.left() + metrics.horizontalAdvance(shown);
}

void ChartPainter::axisBelow(const QRectF& plot, const Marks& marks) {
    double taken = 0;
    for (const auto& [x, text] : marks) {
        const double half = metrics.size(0, text).width() / 2;
        if (x - half >= taken) {
            label({x, plot.bottom() + tickLength}, Qt::AlignHCenter | Qt::AlignTop, text);
            painter.drawLine(QLineF(x, plot.bottom(), x, plot.bottom() + tickLength));
            taken = x + half + metrics.averageCharWidth();
        }
    }
}

void ChartPainter::axisLeft(const QRectF& plot, const Marks& marks) {
    for (const auto& [y, text] : marks) {
        label({plot.left() - tickLength - 3, y}, Qt::AlignRight | Qt::AlignVCenter, text);
        painter.drawLine(QLineF(plot.left() - tickLength, y, plot.left(), y));
    }
}

void ChartPainter::colourBar(const QRectF& plot, const std::string& colourMap, const Marks& marks) {
    const QRectF bar(plot.right() + 8, plot.top(), 10, plot.height());
    painter.drawImage(bar, colourBarImage(colourMap));
    for (const auto& [y, text] : marks) {
        label({bar.right() + tickLength + 3, y}, Qt::AlignLeft | Qt::AlignVCenter, text);
        painter.drawLine(QLineF(bar.right(), y, bar.right() + tickLength, y));
    }
}

void ChartPainter::hatch(const QRectF& area) {
    // Each line is cut here, because an SVG file keeps neither a pattern nor a clip.
    constexpr double apart = 7;
    painter.save();
    painter.setRenderHint(QPainter::Antialiasing);
    painter.setPen(withAlpha(palette.color(QPalette::PlaceholderText), 70));
    for (auto line = static_cast<int>(std::ceil((area.left() + area.top()) / apart));
         line * apart < area.right() + area.bottom(); ++line) {
        const double sum = line * apart;
        const double from = std::max(area.left(), sum - area.bottom());
        const double to = std::min(area.right(), sum - area.top());
        painter.drawLine(QLineF(from, sum - from, to, sum - to));
    }
    painter.restore();
}

void ChartPainter::frame(const QRectF& plot) {
    painter.setPen(palette.color(QPalette::Mid));
    painter.drawRect(plot);
}

void ChartPainter::legend(const QRectF& plot, double left, double& right, const QColor& colour,
                          const QString& text) {
    const QString shown =
        metrics.elidedText(printableText(text), Qt::ElideRight, 18 * metrics.averageCharWidth());
    const double side = std::round(0.7 * metrics.height());
    const QRectF swatch(std::round(right - metrics.horizontalAdvance(shown) - side - 4),
                        std::round(plot.top() - 4 - (metrics.height() + side) / 2), side, side);
    if (swatch.left() < left + side) {
        return;
    }
    if (colour.isValid()) {
        painter.fillRect(swatch, colour);
    } else {
        hatch(swatch);
    }
    frame(swatch);
    label({right, plot.top() - 4}, Qt::AlignRight | Qt::AlignBottom, shown);
    right = swatch.left() - side;
}

void saveChart(const QString& path, const Chart& chart, const Task& task) {
    FigureStyle style;
    style.setPrint({.millimetres = {170, 80}});
    QPalette paper;
    paper.setColor(QPalette::Base, Qt::white);
    paper.setColor(QPalette::Link, QColor(0x1f, 0x6f, 0x9f));
    paper.setColor(QPalette::Mid, QColor(0x60, 0x60, 0x60));
    paper.setColor(QPalette::Text, QColor(0x20, 0x20, 0x20));
    paper.setColor(QPalette::PlaceholderText, paper.color(QPalette::Text));
    saveDrawing(
        path, style, "Chart",
        [&](QPaintDevice& device, QSizeF deviceSize) {
            QPainter painter(&device);
            beginFigure(painter, deviceSize, style);
            ChartPainter out(painter, paper);
            chart.paint(out, chart.plotIn(style.size, out.metrics.height()));
        },
        task);
}

ChartView::ChartView(const QString& name, const QString& accessibleName) {
    setObjectName(name);
    setAccessibleName(accessibleName);
    setMouseTracking(true);
    setMinimumSize(12 * fontMetrics().height(), 6 * fontMetrics().height());
    setSizePolicy(QSizePolicy::Expanding, QSizePolicy::Expanding);
}

void ChartView::setChart(std::shared_ptr<const Chart> chart) {
    chart_ = std::move(chart);
    update();
}

QRectF ChartView::plot() const {
    return chart_->plotIn(size(), fontMetrics().height());
}

bool ChartView::event(QEvent* event) {
    if (event->type() != QEvent::ToolTip || !chart_) {
        return QWidget::event(event);
    }
    const auto* help = static_cast<QHelpEvent*>(event);
    const QString text = chart_->describe(plot(), help->pos());
    QToolTip::showText(help->globalPos(), plainToolTip(text), this);
    return true;
}

void ChartView::paintEvent(QPaintEvent* /*event*/) {
    if (chart_) {
        QPainter painter(this);
        ChartPainter out(painter, palette());
        chart_->paint(out, plot());
    }
}

void ChartView::mouseMoveEvent(QMouseEvent* event) {
    setCursor(chart_ && chart_->leadsOn(plot(), event->position()) ? Qt::PointingHandCursor
                                                                   : Qt::ArrowCursor);
}

void ChartView::mouseReleaseEvent(QMouseEvent* event) {
    if (event->button() == Qt::LeftButton && chart_ && chart_->leadsOn(plot(), event->position())) {
        onClick(event->position());
    }
}

} // namespace chirpscope::ui
