#include "ui/frame/plot/chart.h"

#include "core/base/error.h"
#include "core/render/figure.h"
#include "core/render/figure_file.h"
#include "core/render/figure_painter.h"
#include "core/render/typesetting.h"
#include "ui/frame/style/theme.h"

#include <QMouseEvent>
#include <QSettings>
#include <QToolTip>

namespace chirpscope::ui {
namespace {

constexpr double tickLength = 4;

} // namespace

Interval withRoom(Interval span) {
    const bool oneValue = span.size() <= 1e-9 * std::abs(span.centre());
    return span.widened(!oneValue       ? 0.05 * span.size()
                        : span.low != 0 ? 0.1 * std::abs(span.low)
                                        : 1);
}

Ticks numberTicks(Interval span, double pixels) {
    Ticks ticks{levelTicks(span, pixels).values, {}, {}};
    for (const double value : ticks.values) {
        const bool plain = std::abs(value) >= 1e-3 && std::abs(value) < 1e7;
        ticks.labels.push_back(QString::number(value, 'g', plain ? 7 : 3).toStdString());
    }
    return ticks;
}

QString legendText(const QString& label) {
    return label.isEmpty() ? Chart::tr("no label") : label.simplified();
}

ChartPainter::Marks ChartPainter::marksOf(const Ticks& ticks,
                                          const std::function<double(double)>& placeOf) {
    Marks marks;
    for (std::size_t i = 0; i < ticks.values.size(); ++i) {
        marks.push_back({placeOf(ticks.values[i]), qs(ticks.labels[i])});
    }
    return marks;
}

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

void ChartPainter::text(QPointF anchor, Qt::Alignment sides, const StyledText& words) {
    painter.setPen(palette.color(QPalette::Text));
    drawLabel(painter, anchor, sides, words);
}

void ChartPainter::textUpwards(QPointF centre, const StyledText& words) {
    painter.setPen(palette.color(QPalette::Text));
    drawUpwards(painter, centre, words);
}

double ChartPainter::title(const QRectF& plot, const QString& text, double right) {
    const QString shown =
        metrics.elidedText(printableText(text), Qt::ElideRight, right - plot.left());
    label(plot.topLeft() - QPointF(0, 4), Qt::AlignLeft | Qt::AlignBottom, shown, false);
    return plot.left() + metrics.horizontalAdvance(shown);
}

void ChartPainter::axisBelow(const QRectF& plot, const Marks& marks, bool hasNeighbours) {
    double taken = hasNeighbours ? plot.left() - 1.5 * metrics.height() : 0;
    const double end = hasNeighbours ? plot.right() - metrics.averageCharWidth() : HUGE_VAL;
    for (const auto& [x, text] : marks) {
        const double half = metrics.size(0, text).width() / 2;
        if (x - half >= taken && x + half <= end) {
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
        if (to > from) { // a line of no length is an error in a PDF file
            painter.drawLine(QLineF(from, sum - from, to, sum - to));
        }
    }
    painter.restore();
}

void ChartPainter::frame(const QRectF& plot) {
    painter.setPen(palette.color(QPalette::Mid));
    painter.drawRect(plot);
}

void ChartPainter::swatch(QPointF left, const QColor& colour) {
    const double side = std::round(0.7 * metrics.height());
    const QRectF square(std::round(left.x()), std::round(left.y() - side / 2), side, side);
    if (colour.isValid()) {
        painter.fillRect(square, colour);
    } else {
        hatch(square);
    }
    frame(square);
}

void ChartPainter::legend(const QRectF& plot, double left, double& right, const QColor& colour,
                          const QString& text) {
    const double start = right - metrics.horizontalAdvance(text) - metrics.height();
    if (start < left + metrics.height()) {
        return;
    }
    swatch({start, plot.top() - 4 - metrics.height() / 2}, colour);
    label({right, plot.top() - 4}, Qt::AlignRight | Qt::AlignBottom, text);
    right = start - metrics.height();
}

void saveChart(const QString& path, const Chart& chart, const Task& task) {
    FigureStyle style;
    style.fontFamily = QSettings().value(figure_preference::font).toString();
    PrintSize page{.millimetres = {170, 80}};
    style.setPrint(page);
    const double needed =
        chart.leastHeight(style.size.width(), figureFont(style)) / style.size.height();
    page.millimetres.rheight() = std::ceil(page.millimetres.height() * std::max(1.0, needed));
    style.setPrint(page);
    if (qint64{style.pixels().width()} * style.pixels().height() > maxFigurePixels) {
        throw Error(
            Chart::tr("This chart is too long for one figure. Choose one site or one label.")
                .toStdString());
    }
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
            chart.paint(out, chart.plotIn(style.size, painter.font()));
        },
        task);
}

ChartView::ChartView(const QString& name, const QString& accessibleName) {
    setObjectName(name);
    setAccessibleName(accessibleName);
    setMouseTracking(true);
    setMinimumSize(24 * fontMetrics().height(), 6 * fontMetrics().height());
    setSizePolicy(QSizePolicy::Expanding, QSizePolicy::Expanding);
}

void ChartView::setChart(std::shared_ptr<const Chart> chart) {
    chart_ = std::move(chart);
    keepLeastHeight();
    update();
}

void ChartView::resizeEvent(QResizeEvent* /*event*/) {
    keepLeastHeight();
}

void ChartView::keepLeastHeight() {
    if (chart_) {
        setMinimumHeight(qCeil(chart_->leastHeight(width(), font())));
    }
}

ChartPlot ChartView::plot() const {
    return chart_->plotIn(size(), font());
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
