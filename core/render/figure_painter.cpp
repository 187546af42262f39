#include "core/render/figure_painter.h"

#include "core/render/ticks.h"
#include "core/render/typesetting.h"

#include <QPainter>

namespace chirpscope {
namespace {

constexpr QMargins margins = FigureStyle::margins;
constexpr int tickLength = 4;

/// The ticks under `plot`. If there is `room` for labels, they keep within it, so that they touch
/// neither a scale bar nor those of the next panel. Returns the axis's title.
QString drawTimeTicks(QPainter& painter, const QRectF& plot, Interval span,
                      std::optional<Interval> room, bool withUnits = false) {
    constexpr double leastSpace = 6;
    const Ticks times = timeTicks(span, plot.width() / 1.3);
    double taken = std::numeric_limits<double>::lowest();
    for (std::size_t i = 0; i < times.values.size(); ++i) {
        const QPointF foot(plot.left() + plot.width() * (times.values[i] - span.low) / span.size(),
                           plot.bottom());
        painter.drawLine(foot, foot + QPointF(0, tickLength));
        if (!room) {
            continue;
        }
        const QString text =
            QString::fromStdString(withUnits ? times.labelWithUnit(i) : times.labels[i]);
        const Interval place =
            Interval::around(foot.x(), textWidth(text, painter.font())).movedInto(*room);
        if (place.low >= taken) {
            drawLabel(painter, {place.low, foot.y() + tickLength + 2}, Qt::AlignLeft | Qt::AlignTop,
                      text);
            taken = place.high + leastSpace;
        }
    }
    return times.unit.empty() ? "Time" : QString::fromStdString("Time (" + times.unit + ")");
}

/// Where the labels under panel `index` may lie.
Interval roomForTimeLabels(const FigureStyle& style, int index, int panels) {
    constexpr double intoTheGap = FigureStyle::gapUnits / 2.0 - 3;
    const QRectF plot = style.plotArea(index, panels);
    const int columns = style.columns(panels);
    const double right = !style.spectrumArea(index, panels).isEmpty() ? plot.right() - 2
                         : (index + 1) % columns == 0                 ? style.size.width() - 1
                                                                      : plot.right() + intoTheGap;
    return {index % columns == 0 ? 0 : plot.left() - intoTheGap, right};
}

/// Returns the unit of its labels.
std::string drawFrequencyAxis(QPainter& painter, const QRectF& plot, const Viewport& viewport,
                              bool labelled) {
    const Ticks hertz =
        frequencyTicks(viewport.region.freq, plot.height() / 1.3, viewport.logFrequency);
    for (std::size_t i = 0; i < hertz.values.size(); ++i) {
        const QPointF foot(plot.left(), plot.top() + viewport.yOf(hertz.values[i]));
        painter.drawLine(foot, foot - QPointF(tickLength, 0));
        if (labelled) {
            drawLabel(painter, foot - QPointF(tickLength + 3, 0), Qt::AlignRight | Qt::AlignVCenter,
                      QString::fromStdString(hertz.labels[i]));
        }
    }
    return hertz.unit;
}

void drawColourBar(QPainter& painter, const QRectF& plot, const ColourScale& scale) {
    const QRectF bar(plot.right() + 10, plot.top(), 12, plot.height());
    painter.drawImage(bar, colourBarImage(scale.map));
    painter.drawRect(bar);
    const Ticks levels = levelTicks(scale.levelsDb, bar.height());
    for (std::size_t i = 0; i < levels.values.size(); ++i) {
        const double up = (levels.values[i] - scale.levelsDb.low) / scale.levelsDb.size();
        const QPointF foot(bar.right(), bar.bottom() - up * bar.height());
        painter.drawLine(foot, foot + QPointF(tickLength, 0));
        drawLabel(painter, foot + QPointF(tickLength + 3, 0), Qt::AlignLeft | Qt::AlignVCenter,
                  QString::fromStdString(levels.labels[i]).replace('-', u'−'));
    }
    drawUpwards(painter, {plot.right() + margins.right() - 11, plot.center().y()},
                scale.overBackground ? "dB over background" : "dB FS/Hz");
}

/// A spectrum has no room for an axis, so a bar under it gives its span.
void drawScaleBar(QPainter& painter, const QRectF& area) {
    const double y = area.bottom() + 18;
    painter.drawPolyline(QPolygonF({{area.left(), y - tickLength},
                                    {area.left(), y},
                                    {area.right(), y},
                                    {area.right(), y - tickLength}}));
    drawLabel(painter, {area.center().x(), area.bottom() + 24}, Qt::AlignHCenter | Qt::AlignTop,
              QString("%1 dB").arg(figureSpectrumDb));
}

/// The waveform and the spectrum of panel `index`, if it has them.
void drawSides(QPainter& painter, const Viewport& viewport, const FigureContent& content,
               const FigureStyle& style, int index, bool lowest) {
    const auto panels = static_cast<int>(content.panels.size());
    if (const QRect area = style.waveformArea(index, panels); !area.isEmpty()) {
        Viewport across = viewport;
        across.width = area.width();
        paintFigureWaveform(painter, area, across, content, index);
        if (across.width != viewport.width) {
            const QRectF axis = area.adjusted(0, 0, 0, 2);
            painter.drawLine(axis.bottomLeft(), axis.bottomRight());
            drawTimeTicks(painter, axis, viewport.region.time.shifted(-content.timeOrigin),
                          Interval{0, style.size.width() - 1.0}, true);
        }
    }
    if (const QRectF area = style.spectrumArea(index, panels); !area.isEmpty()) {
        paintFigureSpectrum(painter, area, viewport, content, index);
        painter.drawRect(area);
        if (lowest) {
            drawScaleBar(painter, area);
        }
    }
}

} // namespace

QFont figureFont(const FigureStyle& style) {
    QFont font;
    if (!style.fontFamily.isEmpty()) {
        font.setFamilies({style.fontFamily});
    }
    font.setPixelSize(FigureStyle::textUnits);
    font.setHintingPreference(style.print ? QFont::PreferNoHinting : QFont::PreferDefaultHinting);
    font.setStyleStrategy(QFont::NoSubpixelAntialias);
    return font;
}

void beginFigure(QPainter& painter, QSizeF deviceSize, const FigureStyle& style) {
    painter.setRenderHint(QPainter::LosslessImageRendering);
    painter.scale(deviceSize.width() / style.size.width(),
                  deviceSize.height() / style.size.height());
    painter.fillRect(QRect(QPoint(), style.size), Qt::white);
    painter.setFont(figureFont(style));
}

void paintFigure(QPaintDevice& device, QSizeF deviceSize, const FigureContent& content,
                 const std::vector<Raster>& rasters, const FigureStyle& style) {
    QPainter painter(&device);
    beginFigure(painter, deviceSize, style);
    const auto panels = static_cast<int>(rasters.size());
    const QPen ink(QColor(0x20, 0x20, 0x20), 1, Qt::SolidLine, Qt::SquareCap, Qt::MiterJoin);
    const int columns = style.columns(panels);
    std::string frequencyUnit;
    QRectF all;
    for (int index = 0; index < panels; ++index) {
        const QRectF plot = style.plotArea(index, panels);
        Viewport viewport = rasters[index].viewport();
        viewport.width = qRound(plot.width());
        viewport.height = qRound(plot.height());
        painter.setRenderHint(QPainter::Antialiasing, false);
        painter.drawImage(plot, rasters[index].image());
        painter.setRenderHint(QPainter::Antialiasing, style.print.has_value());
        paintMarks(painter, plot, viewport, content, content.panels[index]);
        if (!style.hasAxes(panels)) {
            continue;
        }
        const bool lowest = index + columns >= panels;
        all |= plot;
        painter.setPen(ink);
        painter.drawRect(plot);
        paintPanelTitle(painter, content, style, index);
        const QString timeTitle = drawTimeTicks(
            painter, plot, viewport.region.time.shifted(-content.timeOrigin),
            lowest ? std::optional(roomForTimeLabels(style, index, panels)) : std::nullopt);
        if (lowest) {
            drawLabel(painter, {plot.center().x(), plot.bottom() + 24},
                      Qt::AlignHCenter | Qt::AlignTop, timeTitle);
        }
        frequencyUnit = drawFrequencyAxis(painter, plot, viewport, index % columns == 0);
        drawSides(painter, viewport, content, style, index, lowest);
    }
    if (!style.hasAxes(panels)) {
        return;
    }
    drawUpwards(painter, {8, all.center().y()},
                QString::fromStdString("Frequency (" + frequencyUnit + ")"));
    if (style.withColourBar) {
        drawColourBar(painter, style.besideColourBar(panels), style.colours);
    }
    if (!style.heading.isEmpty()) {
        QFont heavy = painter.font();
        heavy.setBold(true);
        painter.setFont(heavy);
        drawLabel(painter, {all.left(), 5}, Qt::AlignLeft | Qt::AlignTop,
                  shortened(style.heading, heavy, style.size.width() - all.left()));
    }
}

} // namespace chirpscope
