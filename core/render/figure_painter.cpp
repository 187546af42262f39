#include "core/render/figure_painter.h"

#include "core/render/ticks.h"

#include <QPainter>

namespace chirpscope {
namespace {

constexpr QMargins margins = FigureStyle::margins;
constexpr int tickLength = 4;

/// Draws `text` so that the given sides of it touch `anchor`.
void drawLabel(QPainter& painter, QPointF anchor, Qt::Alignment sides, const QString& text) {
    constexpr double room = 4000;
    const double left = sides & Qt::AlignLeft ? 0 : sides & Qt::AlignRight ? -room : -room / 2;
    const double top = sides & Qt::AlignTop ? 0 : sides & Qt::AlignBottom ? -room : -room / 2;
    painter.drawText(QRectF(anchor + QPointF(left, top), QSizeF(room, room)),
                     static_cast<int>(sides.toInt()), text);
}

void drawUpright(QPainter& painter, QPointF centre, const QString& text) {
    painter.save();
    painter.translate(centre);
    painter.rotate(-90);
    drawLabel(painter, {}, Qt::AlignCenter, text);
    painter.restore();
}

void drawTimeAxis(QPainter& painter, const QRectF& plot, const Viewport& viewport, bool labelled) {
    const Ticks times = timeTicks(viewport.region.time, plot.width() / 1.3);
    for (std::size_t i = 0; i < times.values.size(); ++i) {
        const QPointF foot(plot.left() + viewport.xOf(times.values[i]), plot.bottom());
        painter.drawLine(foot, foot + QPointF(0, tickLength));
        if (labelled) {
            drawLabel(painter, foot + QPointF(0, tickLength + 2), Qt::AlignHCenter | Qt::AlignTop,
                      QString::fromStdString(times.labels[i]));
        }
    }
    if (labelled) {
        drawLabel(painter, {plot.center().x(), plot.bottom() + 24}, Qt::AlignHCenter | Qt::AlignTop,
                  times.unit.empty() ? "Time"
                                     : QString::fromStdString("Time (" + times.unit + ")"));
    }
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
                  QString::fromStdString(levels.labels[i]));
    }
    drawUpright(painter, {plot.right() + margins.right() - 11, plot.center().y()},
                scale.overBackground ? "dB over background" : "dB FS/Hz");
}

/// The waveform and the spectrum, in what room `panel` has beside `plot`.
void drawSides(QPainter& painter, const QRectF& panel, const QRectF& plot, const Viewport& viewport,
               const FigureContent& content, std::size_t index, bool labelled) {
    constexpr double gap = 4;
    if (content.panels[index].waveform != nullptr) {
        paintFigureWaveform(painter, {panel.topLeft(), plot.topRight() - QPointF(0, gap)}, viewport,
                            content, index);
    }
    if (content.panels[index].spectrum != nullptr) {
        const QRectF area(plot.topRight() + QPointF(gap, 0), panel.bottomRight());
        const Interval levels = paintFigureSpectrum(painter, area, viewport, content, index);
        painter.drawRect(area);
        if (labelled) { // its span, since there is no room for an axis
            drawLabel(painter, {area.center().x(), area.bottom() + 24},
                      Qt::AlignHCenter | Qt::AlignTop, QString("%1 dB").arg(qRound(levels.size())));
            const double y = area.bottom() + 18;
            painter.drawPolyline(QPolygonF({{area.left(), y - tickLength},
                                            {area.left(), y},
                                            {area.right(), y},
                                            {area.right(), y - tickLength}}));
        }
    }
}

} // namespace

QString printableText(const QString& text) {
    return text.simplified().removeIf(
        [](QChar letter) { return letter.unicode() < 0x20 || letter.unicode() >= 0xFFFE; });
}

void beginFigure(QPainter& painter, QSizeF deviceSize, const FigureStyle& style) {
    painter.setRenderHint(QPainter::LosslessImageRendering);
    painter.scale(deviceSize.width() / style.size.width(),
                  deviceSize.height() / style.size.height());
    painter.fillRect(QRect(QPoint(), style.size), Qt::white);
    QFont font = painter.font();
    font.setPixelSize(FigureStyle::textUnits);
    font.setHintingPreference(style.print ? QFont::PreferNoHinting : QFont::PreferDefaultHinting);
    font.setStyleStrategy(QFont::NoSubpixelAntialias);
    painter.setFont(font);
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
        const QRectF panel = style.panelArea(index, panels);
        const bool lowest = index + columns >= panels;
        const bool rightmost = (index + 1) % columns == 0 || index + 1 == panels;
        const double room = rightmost ? style.size.width() - panel.left() : panel.width();
        all |= QRectF(plot.topLeft(), panel.bottomRight());
        painter.setPen(ink);
        painter.drawRect(plot);
        drawLabel(
            painter, panel.topLeft() - QPointF(0, 6), Qt::AlignLeft | Qt::AlignBottom,
            QFontMetricsF(painter.font())
                .elidedText(printableText(content.panels[index].title), Qt::ElideRight, room));
        drawTimeAxis(painter, plot, viewport, lowest);
        frequencyUnit = drawFrequencyAxis(painter, plot, viewport, index % columns == 0);
        drawSides(painter, panel, plot, viewport, content, index, lowest);
    }
    if (!style.hasAxes(panels)) {
        return;
    }
    drawUpright(painter, {8, all.center().y()},
                QString::fromStdString("Frequency (" + frequencyUnit + ")"));
    if (style.withColourBar) {
        drawColourBar(painter, all, style.colours);
    }
    if (!style.heading.isEmpty()) {
        QFont heavy = painter.font();
        heavy.setBold(true);
        painter.setFont(heavy);
        drawLabel(painter, {all.left(), 5}, Qt::AlignLeft | Qt::AlignTop,
                  QFontMetricsF(heavy).elidedText(printableText(style.heading), Qt::ElideRight,
                                                  style.size.width() - all.left()));
    }
}

} // namespace chirpscope
