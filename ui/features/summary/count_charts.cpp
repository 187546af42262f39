#include "ui/features/summary/count_charts.h"

#include "core/base/number_text.h"
#include "core/render/colour_map.h"
#include "core/render/typesetting.h"
#include "ui/frame/style/theme.h"

namespace chirpscope::ui {
namespace {

// These lengths are in lines of text.
constexpr double chartEdge = 0.5;
constexpr double chartTitleHeight = 1.4;
constexpr double legendRowHeight = 1.15;
constexpr double axisTitleRoom = 1.5;
constexpr double panelGapAcross = 1.5;
/// It holds the site's name.
constexpr double panelGapDown = 1.8;

constexpr auto countColourMap = "viridis";

/// By the square root, or one busy hour would leave all the others in the first colour.
double shareOfScale(double value, double top) {
    return std::sqrt(value / top);
}

} // namespace

CountChart::CountChart(Summary summary, CountStyle style)
    : summary_(std::move(summary)), style_(std::move(style)) {
    QMap<QString, QString> sorted;
    for (const SummaryRow& row : summary_.rows) {
        if (style_.bySite) {
            sorted.insert(naturalSortKey(row.values.back()) + row.values.back(), row.values.back());
        }
    }
    sites_ = sorted.empty() ? QStringList{QString()} : sorted.values();
}

std::size_t CountChart::panelOf(const SummaryRow& row) const {
    return style_.bySite ? sites_.indexOf(row.values.back()) : 0;
}

QString CountChart::siteName(std::size_t index) const {
    const QString site = printableText(sites_[static_cast<qsizetype>(index)]);
    return site.isEmpty() ? tr("no site") : site;
}

double CountChart::valueOf(const SummaryRow& row) const {
    return style_.asRate ? row.eventsPerHour.value_or(0) : static_cast<double>(row.events.size());
}

QString CountChart::valueTitle() const {
    return style_.asRate ? tr("Events per hour recorded") : tr("Number of events");
}

StyledText CountChart::labelText(const QString& label) const {
    return label.isEmpty() ? tr("no label") : StyledText::label(label, style_.italicNames);
}

std::vector<double> CountChart::roundValues(double top, double count) const {
    const double least = std::max(top / std::max(count, 2.5), style_.asRate ? 0.0 : 1.0);
    double step = std::pow(10, std::floor(std::log10(least)));
    step *= step >= least ? 1 : 2 * step >= least ? 2 : 5 * step >= least ? 5 : 10;
    std::vector<double> values;
    for (int n = 0; n * step <= top * 1.0001; ++n) {
        values.push_back(n * step);
    }
    return values;
}

ChartPainter::Marks CountChart::hourMarks(double start, double length, double apart) const {
    int step = 12;
    for (const int finer : {6, 3, 2, 1}) {
        step = finer * length / 24 >= apart ? finer : step;
    }
    ChartPainter::Marks marks;
    for (int place = 0; place <= 24; place += step) {
        marks.push_back({start + length * place / 24, QString::asprintf("%02d:00", turned(place))});
    }
    return marks;
}

QString CountChart::hourName(int hour) {
    return QString::asprintf("%02d:00–%02d:00", hour, hour + 1);
}

QColor CountChart::colourOf(double value, double top) {
    return colourMapNamed(countColourMap).at(std::lround(255 * shareOfScale(value, top)));
}

void CountChart::paintColourScale(ChartPainter& out, const ChartPlot& plot, double top) const {
    // Beside a long list of labels it stays short enough to be seen whole.
    constexpr double mostLines = 45;
    const QRectF bar(plot.topLeft(),
                     QSizeF(plot.width(), std::min(plot.height(), mostLines * plot.line)));
    ChartPainter::Marks marks;
    for (const double value : roundValues(top, bar.height() / (3 * plot.line))) {
        marks.push_back(
            {bar.bottom() - bar.height() * shareOfScale(value, top), qs(roundedText(value, 4))});
    }
    out.colourBar(bar, countColourMap, marks);
    out.textUpwards({plot.page.width() - plot.line, bar.center().y()}, valueTitle());
}

double CountChart::roomForColourScale(double top) {
    return 3.6 + 0.6 * static_cast<double>(roundedText(top, 3).size());
}

int CountChart::partAt(double along, double length, std::size_t count) {
    const auto last = static_cast<int>(count) - 1;
    return std::clamp(static_cast<int>(along / length * static_cast<double>(count)), 0, last);
}

int CountChart::rows() const {
    return (static_cast<int>(panelCount()) - 1) / surround.mostColumns + 1;
}

int CountChart::columns() const {
    return (static_cast<int>(panelCount()) - 1) / rows() + 1;
}

std::vector<QPointF> CountChart::legendPlaces(double width, const QFont& font) const {
    const double line = QFontMetricsF(font).height();
    std::vector<QPointF> places;
    QPointF next(chartEdge * line, 0);
    for (const LegendEntry& entry : surround.legend) {
        const double length = line + textWidth(entry.name, font);
        if (!places.empty() && next.x() + length > width - chartEdge * line) {
            next = {chartEdge * line, next.y() + legendRowHeight};
        }
        places.push_back(next);
        next.rx() += length + line;
    }
    return places;
}

QMarginsF CountChart::marginsIn(double width, const QFont& font) const {
    const double line = QFontMetricsF(font).height();
    const std::vector<QPointF> legend = legendPlaces(width, font);
    const double top = chartEdge + chartTitleHeight +
                       (legend.empty() ? 0 : legend.back().y() + legendRowHeight) +
                       (style_.bySite ? 1.5 : 0.6) + surround.roomAbove;
    return {(2 * chartEdge + axisTitleRoom) * line + widthOfLeftLabels(font, width), top * line,
            surround.roomRight * line,
            (0.5 + linesOfLowerLabels(font, width) + axisTitleRoom + chartEdge) * line};
}

ChartPlot CountChart::plotIn(QSizeF size, const QFont& font) const {
    return {QRectF(QPointF(), size).marginsRemoved(marginsIn(size.width(), font)).toRect(), size,
            QFontMetricsF(font).height()};
}

double CountChart::leastHeight(double width, const QFont& font) const {
    const QMarginsF margins = marginsIn(width, font);
    return margins.top() + margins.bottom() +
           QFontMetricsF(font).height() *
               (rows() * surround.leastPanelHeight + (rows() - 1) * panelGapDown);
}

CountChart::Place CountChart::placeOf(const ChartPlot& plot, std::size_t index) const {
    const QSizeF gap = QSizeF(panelGapAcross, panelGapDown) * plot.line;
    const QSizeF pitch((plot.width() + gap.width()) / columns(),
                       (plot.height() + gap.height()) / rows());
    const auto [row, column] = std::div(static_cast<int>(index), columns());
    const QRectF area(plot.topLeft() + QPointF(column * pitch.width(), row * pitch.height()),
                      pitch - gap);
    return {area.toRect(), index, index + columns() >= panelCount(), column == 0};
}

void CountChart::paint(ChartPainter& out, const ChartPlot& plot) const {
    const double line = plot.line;
    const double width = plot.page.width();
    const QFont font = out.painter.font();
    StyledText title =
        !surround.title.isEmpty()
            ? surround.title
            : (style_.asRate ? tr("Events per hour recorded, by %1") : tr("Events by %1"))
                  .arg(surround.keys);
    title += style_.subject.isEmpty() ? StyledText() : ": " + style_.subject;
    out.text(QPointF(chartEdge, chartEdge) * line, Qt::AlignLeft | Qt::AlignTop,
             shortened(title, font, width - 2 * chartEdge * line));
    for (std::size_t index = 0; const QPointF place : legendPlaces(width, font)) {
        const LegendEntry& entry = surround.legend[index++];
        const QPointF left(place.x(), (chartEdge + chartTitleHeight + place.y() + 0.5) * line);
        out.swatch(left, entry.colour);
        out.text(left + QPointF(line, 0), Qt::AlignLeft | Qt::AlignVCenter,
                 shortened(entry.name, font, width - (1 + 2 * chartEdge) * line));
    }
    for (std::size_t index = 0; index < panelCount(); ++index) {
        const Place place = placeOf(plot, index);
        out.painter.fillRect(place.area, out.palette.base());
        paintPanel(out, place);
        out.frame(place.area);
        if (style_.bySite) {
            out.text(place.area.topLeft() - QPointF(0, 2), Qt::AlignLeft | Qt::AlignBottom,
                     shortened(siteName(index), font, place.area.width() + line));
        }
    }
    paintAround(out, plot);
    out.text({plot.center().x(), plot.bottom() + (0.6 + linesOfLowerLabels(font, width)) * line},
             Qt::AlignHCenter | Qt::AlignTop, surround.titleBelow);
    out.textUpwards({(chartEdge + 0.5) * line, plot.center().y()}, surround.titleLeft);
}

std::optional<CountChart::Hit> CountChart::hitAt(const ChartPlot& plot, QPointF point) const {
    for (std::size_t index = 0; index < panelCount() && !isEmpty(); ++index) {
        if (const Place place = placeOf(plot, index); place.area.contains(point)) {
            Hit hit = hitIn(place, point);
            hit.name += style_.bySite ? ", " + siteName(index) : QString();
            return hit;
        }
    }
    return std::nullopt;
}

std::vector<SurveyedEvent> CountChart::eventsAt(const ChartPlot& plot, QPointF point) const {
    std::vector<SurveyedEvent> events;
    const Hit hit = hitAt(plot, point).value_or(Hit());
    for (const SummaryRow* row : hit.rows) {
        events.insert(events.end(), row->events.begin(), row->events.end());
    }
    return events;
}

QString CountChart::nameAt(const ChartPlot& plot, QPointF point) const {
    const QString name = hitAt(plot, point).value_or(Hit()).name.simplified();
    return style_.subject.isEmpty() ? name : name + ", " + style_.subject.plain();
}

bool CountChart::leadsOn(const ChartPlot& plot, QPointF point) const {
    const Hit hit = hitAt(plot, point).value_or(Hit());
    return std::ranges::any_of(hit.rows,
                               [](const SummaryRow* row) { return !row->events.empty(); });
}

QString CountChart::describe(const ChartPlot& plot, QPointF point) const {
    const std::optional<Hit> hit = hitAt(plot, point);
    if (!hit || hit->rows.empty()) {
        return hit ? tr("%1: not recorded, or not searched").arg(hit->name) : QString();
    }
    QString text = hit->name + '\n' + tr("Events: %1").arg(eventsAt(plot, point).size());
    if (const auto seconds = hit->rows.front()->recordedSeconds) {
        text += '\n' + tr("Recorded: %1").arg(recordedText(*seconds));
    }
    return text;
}

QString recordedText(double seconds) {
    return seconds < 60     ? qs(durationText(seconds))
           : seconds < 3600 ? Chart::tr("%1 min").arg(qs(roundedText(seconds / 60, 3)))
                            : Chart::tr("%1 h").arg(qs(roundedText(seconds / 3600, 3)));
}

} // namespace chirpscope::ui
