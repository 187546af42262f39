#include "ui/features/summary/transition_chart.h"

#include "core/audio/recording_list.h"
#include "core/render/typesetting.h"
#include "ui/features/summary/page_tools.h"
#include "ui/frame/style/theme.h"

namespace chirpscope::ui {

TransitionChart::TransitionChart(std::shared_ptr<const Summary> summary)
    : summary_(std::move(summary)) {
    for (const SummaryRow& row : summary_->rows) {
        totals_[row.values[0]] += row.events.size();
        labels_ << row.values[0];
        nextLabels_ << (row.values[0].isEmpty() ? keyText({}) : row.values[0]) << row.values[1];
    }
    for (QStringList* names : {&labels_, &nextLabels_}) {
        names->removeDuplicates();
        std::ranges::stable_sort(*names, {}, [](const QString& name) {
            return std::tuple(name.isEmpty(), name == keyText({}), naturalSortKey(name));
        });
    }
}

double TransitionChart::shareOf(const SummaryRow& row) const {
    return static_cast<double>(row.events.size()) / static_cast<double>(totals_[row.values[0]]);
}

QString TransitionChart::nextText(const QString& label) {
    return label.isEmpty() ? tr("(end)") : keyText(label);
}

QString TransitionChart::nameOf(const SummaryRow& row) {
    return keyText(row.values[0]) + " → " + nextText(row.values[1]);
}

double TransitionChart::widestName(const QFont& font, double most) const {
    double widest = 0;
    for (const QString& label : nextLabels_) {
        widest = std::max(widest, QFontMetricsF(font).horizontalAdvance(nextText(label)));
    }
    return std::min(widest, most);
}

double TransitionChart::leastHeight(double width, const QFont& font) const {
    const double line = QFontMetricsF(font).height();
    return (1.5 * static_cast<double>(labels_.size()) + 5) * line + widestName(font, width / 5);
}

ChartPlot TransitionChart::plotIn(QSizeF size, const QFont& font) const {
    const double line = QFontMetricsF(font).height();
    const double names = widestName(font, size.width() / 5) + 2.4 * line;
    QRectF plot = QRectF({}, size).marginsRemoved({names, 2 * line, line, names});
    const auto rows = static_cast<double>(labels_.size());
    const auto columns = static_cast<double>(nextLabels_.size());
    const double height = std::min(plot.height() / rows, 4 * line);
    plot.setSize({columns * std::min(plot.width() / columns, std::max(1.6 * height, 2.6 * line)),
                  rows * height});
    plot.moveLeft(std::max(plot.left(), (size.width() - plot.width()) / 2));
    return {plot, size, line};
}

QRectF TransitionChart::cellOf(const QRectF& plot, qsizetype row, qsizetype column) const {
    const QSizeF cell(plot.width() / static_cast<double>(nextLabels_.size()),
                      plot.height() / static_cast<double>(labels_.size()));
    return {plot.topLeft() + QPointF(static_cast<double>(column) * cell.width(),
                                     static_cast<double>(row) * cell.height()),
            cell};
}

QRectF TransitionChart::cellOf(const QRectF& plot, const SummaryRow& row) const {
    return cellOf(plot, labels_.indexOf(row.values[0]), nextLabels_.indexOf(row.values[1]));
}

const SummaryRow* TransitionChart::rowAt(const ChartPlot& plot, QPointF point) const {
    const auto found = std::ranges::find_if(
        summary_->rows, [&](const SummaryRow& row) { return cellOf(plot, row).contains(point); });
    return found == summary_->rows.end() ? nullptr : &*found;
}

void TransitionChart::paintNames(ChartPainter& out, const ChartPlot& plot) const {
    const QFont font = out.painter.font();
    const double room = widestName(font, plot.page.width() / 5) + 1;
    const bool fitAcross = room + 2 < cellOf(plot, 0, 0).width();
    for (qsizetype row = 0; row < labels_.size(); ++row) {
        out.text({plot.left() - 6, cellOf(plot, row, 0).center().y()},
                 Qt::AlignRight | Qt::AlignVCenter,
                 shortened(printableText(keyText(labels_[row])), font, room));
    }
    for (qsizetype column = 0; column < nextLabels_.size(); ++column) {
        const StyledText name = shortened(printableText(nextText(nextLabels_[column])), font, room);
        const QPointF top(cellOf(plot, 0, column).center().x(), plot.bottom() + 4);
        if (fitAcross || textWidth(name, font) < plot.line) {
            out.text(top, Qt::AlignHCenter | Qt::AlignTop, name);
        } else {
            out.textUpwards(top + QPointF(0, textWidth(name, font) / 2), name);
        }
    }
    out.textUpwards({plot.left() - room - 1.5 * plot.line, plot.center().y()}, tr("Label"));
    out.text({plot.center().x(), plot.bottom() + (fitAcross ? plot.line : room) + 0.6 * plot.line},
             Qt::AlignHCenter | Qt::AlignTop, tr("Next label"));
}

void TransitionChart::paint(ChartPainter& out, const ChartPlot& plot) const {
    out.title(plot, tr("Transitions, shaded by share of the row"), plot.page.width());
    for (const SummaryRow& row : summary_->rows) {
        const QRectF cell = cellOf(plot, row);
        out.painter.fillRect(
            cell.adjusted(0.5, 0.5, -0.5, -0.5),
            withAlpha(out.palette.color(QPalette::Link), qRound(25 + 150 * shareOf(row))));
        if (const QString count = QString::number(row.events.size());
            out.metrics.horizontalAdvance(count) < cell.width()) {
            out.label(cell.center(), Qt::AlignCenter, count, false);
        }
    }
    out.frame(plot);
    paintNames(out, plot);
}

QString TransitionChart::describe(const ChartPlot& plot, QPointF point) const {
    const SummaryRow* row = rowAt(plot, point);
    return row == nullptr ? QString()
                          : tr("%1: %L2 of %L3")
                                .arg(nameOf(*row))
                                .arg(row->events.size())
                                .arg(totals_[row->values[0]]);
}

} // namespace chirpscope::ui
