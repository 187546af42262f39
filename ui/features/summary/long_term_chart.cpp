#include "ui/features/summary/long_term_chart.h"

#include "core/render/colour_map.h"
#include "core/render/ticks.h"
#include "ui/frame/style/theme.h"

namespace chirpscope::ui {
namespace {

constexpr double secondsInDay = 86400;
/// The height of the strip under the plot.
constexpr double recordedStrip = 5;

/// "2024-06-01 05:30:00".
QString clockReading(double clock) {
    return ClockTime().after(clock).text(0).replace('T', ' ');
}

double clockStepOver(double least) {
    for (const double step :
         {1, 2, 5, 10, 15, 30, 60, 120, 300, 600, 900, 1800, 3600, 7200, 10800, 21600, 43200}) {
        if (step >= least) {
            return step;
        }
    }
    return secondsInDay * std::ceil(1.4 * least / secondsInDay - 0.4);
}

} // namespace

LongTermPicture::LongTermPicture(LongTermSpectrogram computed) : cells(std::move(computed)) {
    // An offset or wind in the lowest rows, or digital silence, would take up most of the colours.
    constexpr float silentDb = -190;
    const int rows = cells.settings.rows;
    std::vector<float> levels;
    for (int column = 0; column < cells.settings.columns; ++column) {
        for (int row = rows / 50; row < rows; ++row) {
            if (const float level = cells.at(column, row); level > silentDb) {
                levels.push_back(level);
            }
        }
    }
    if (levels.empty()) {
        return;
    }
    const auto percentile = [&](double share) -> double {
        const auto nth = levels.begin() +
                         static_cast<std::ptrdiff_t>(share * static_cast<double>(levels.size()));
        std::ranges::nth_element(levels, nth);
        return *nth;
    };
    constexpr Interval rangeDb{20, 70};
    const double top = percentile(0.998);
    levelsDb = {top - rangeDb.clamp(top - percentile(0.05)), top};
}

QImage LongTermPicture::coloured(const ColourScale& scale) const {
    const ColourMap& colours = colourMapNamed(scale.map);
    QImage image(cells.settings.columns, cells.settings.rows, QImage::Format_ARGB32_Premultiplied);
    for (int y = 0; y < image.height(); ++y) {
        auto* pixels = reinterpret_cast<QRgb*>(image.scanLine(y));
        for (int x = 0; x < image.width(); ++x) {
            const double share =
                (cells.at(x, image.height() - 1 - y) - scale.levelsDb.low) / scale.levelsDb.size();
            pixels[x] = std::isnan(share)
                            ? 0
                            : colours[static_cast<std::size_t>(255 * std::clamp(share, 0.0, 1.0))];
        }
    }
    return image;
}

LongTermChart::LongTermChart(Content content) : content_(std::move(content)) {}

ChartPlot LongTermChart::plotIn(QSizeF size, const QFont& font) const {
    const double line = QFontMetricsF(font).height();
    const QRectF plot =
        QRectF(QPointF(), size)
            .adjusted(4 * line, 1.6 * line, -4.8 * line, -2.5 * line - recordedStrip);
    return {plot.toRect(), size, line};
}

double LongTermChart::xOf(const QRectF& plot, double clock) const {
    return plot.left() +
           plot.width() * (clock - content_.view.time.low) / content_.view.time.size();
}

double LongTermChart::yOf(const QRectF& plot, double hertz) const {
    return plot.bottom() -
           plot.height() * (hertz - content_.view.freq.low) / content_.view.freq.size();
}

double LongTermChart::clockAt(const QRectF& plot, double x) const {
    return content_.view.time.low + content_.view.time.size() * (x - plot.left()) / plot.width();
}

std::optional<Timeline::Moment> LongTermChart::momentAt(const QRectF& plot, QPointF point) const {
    constexpr double reachPixels = 4;
    if (!plot.adjusted(0, 0, 0, recordedStrip).contains(point)) {
        return std::nullopt;
    }
    return content_.timeline->momentAt(clockAt(plot, point.x()),
                                       reachPixels * content_.view.time.size() / plot.width());
}

bool LongTermChart::leadsOn(const ChartPlot& plot, QPointF point) const {
    return momentAt(plot, point).has_value();
}

QString LongTermChart::describe(const ChartPlot& plot, QPointF point) const {
    if (const auto moment = momentAt(plot, point)) {
        return clockReading(moment->entry->clock.low + moment->second) + '\n' +
               moment->entry->info.fileName();
    }
    return plot.contains(point) ? tr("%1: not recorded").arg(clockReading(clockAt(plot, point.x())))
                                : QString();
}

/// The first mark of each day has the date under it.
ChartPainter::Marks LongTermChart::clockMarks(const QRectF& plot, double line) const {
    const Interval span = content_.view.time;
    const double step = clockStepOver(span.size() * 5.5 * line / plot.width());
    ChartPainter::Marks marks;
    QString lastDate;
    for (auto n = std::llround(std::ceil(span.low / step));
         static_cast<double>(n) * step <= span.high; ++n) {
        const double clock = static_cast<double>(n) * step;
        const QString date = clockReading(clock).left(10);
        const QString time = clockReading(clock).mid(11, step < 60 ? 8 : 5);
        marks.push_back(
            {xOf(plot, clock), std::exchange(lastDate, date) == date ? time : time + '\n' + date});
    }
    return marks;
}

void LongTermChart::paintLayer(ChartPainter& out, const QRectF& plot, const Layer& layer) const {
    const Region& region = layer.region;
    const QRectF whole(QPointF(xOf(plot, region.time.low), yOf(plot, region.freq.high)),
                       QPointF(xOf(plot, region.time.high), yOf(plot, region.freq.low)));
    if (const QRectF inside = whole & plot; !inside.isEmpty()) {
        const QTransform toImage = QTransform::fromScale(layer.image.width() / whole.width(),
                                                         layer.image.height() / whole.height());
        out.painter.drawImage(inside, layer.image,
                              toImage.mapRect(inside.translated(-whole.topLeft())));
    }
}

void LongTermChart::paint(ChartPainter& out, const ChartPlot& plot) const {
    const double line = out.metrics.height();
    const Interval span = content_.view.time;
    const QColor accent = out.palette.color(QPalette::Link);
    const auto across = [&](Interval clock) {
        const double left = xOf(plot, span.clamp(clock.low));
        return QRectF(left, plot.top(), std::max(1.0, xOf(plot, span.clamp(clock.high)) - left),
                      plot.height());
    };
    out.painter.fillRect(plot, out.palette.base());
    out.hatch(plot);
    for (const Interval stretch : content_.timeline->recorded()) {
        if (stretch.overlaps(span)) {
            const QRectF area = across(stretch);
            out.painter.fillRect(area, out.palette.mid());
            out.painter.fillRect(
                QRectF(area.left(), plot.bottom() + 2, area.width(), recordedStrip - 2), accent);
        }
    }
    for (const Layer& layer : content_.layers) {
        paintLayer(out, plot, layer);
    }
    out.frame(plot);
    if (content_.shown && content_.shown->overlaps(span)) {
        const QRectF area = across(*content_.shown).adjusted(-2, 0, 1, 0);
        out.painter.setPen(out.palette.color(QPalette::Text));
        out.painter.drawRect(area);
        out.painter.fillRect(QRectF(area.left() - 2, area.top() - 3, area.width() + 5, 4),
                             out.palette.text());
    }

    out.axisBelow(plot.adjusted(0, 0, 0, recordedStrip), clockMarks(plot, line));
    ChartPainter::Marks marks;
    const Ticks hertz = frequencyTicks(content_.view.freq, plot.height(), false);
    for (std::size_t i = 0; i < hertz.values.size(); ++i) {
        marks.push_back({yOf(plot, hertz.values[i]), qs(hertz.labelWithUnit(i))});
    }
    out.axisLeft(plot, marks);
    marks.clear();
    const Interval levelsDb = content_.colours.levelsDb;
    const Ticks levels = levelTicks(levelsDb, plot.height());
    for (std::size_t i = 0; i < levels.values.size(); ++i) {
        marks.push_back(
            {plot.bottom() - plot.height() * (levels.values[i] - levelsDb.low) / levelsDb.size(),
             qs(levels.labels[i])});
    }
    out.colourBar(plot, content_.colours.map, marks);
    out.label(plot.topRight() + QPointF(8, -0.5 * line), Qt::AlignLeft | Qt::AlignBottom,
              "dB FS/Hz");
    const double left = out.title(plot, content_.title, plot.right());
    double right = plot.right() - line;
    out.legend(plot, left, right, {}, tr("not recorded"));
    out.legend(plot, left, right, accent, tr("recorded"));
}

} // namespace chirpscope::ui
