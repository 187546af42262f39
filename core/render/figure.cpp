#include "core/render/figure.h"

#include "core/files/files.h"
#include "core/render/ticks.h"

#include <QFileInfo>
#include <QPainter>
#include <QPdfWriter>
#include <QSvgGenerator>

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

void drawAxes(QPainter& painter, const QRectF& plot, const Viewport& viewport) {
    const Ticks times = timeTicks(viewport.region.time, plot.width() / 1.3);
    for (std::size_t i = 0; i < times.values.size(); ++i) {
        const QPointF foot(plot.left() + viewport.xOf(times.values[i]), plot.bottom());
        painter.drawLine(foot, foot + QPointF(0, tickLength));
        drawLabel(painter, foot + QPointF(0, tickLength + 2), Qt::AlignHCenter | Qt::AlignTop,
                  QString::fromStdString(times.labels[i]));
    }
    drawLabel(painter, {plot.center().x(), plot.bottom() + 24}, Qt::AlignHCenter | Qt::AlignTop,
              times.unit.empty() ? "Time" : QString::fromStdString("Time (" + times.unit + ")"));

    const Ticks hertz =
        frequencyTicks(viewport.region.freq, plot.height() / 1.3, viewport.logFrequency);
    for (std::size_t i = 0; i < hertz.values.size(); ++i) {
        const QPointF foot(plot.left(), plot.top() + viewport.yOf(hertz.values[i]));
        painter.drawLine(foot, foot - QPointF(tickLength, 0));
        drawLabel(painter, foot - QPointF(tickLength + 3, 0), Qt::AlignRight | Qt::AlignVCenter,
                  QString::fromStdString(hertz.labels[i]));
    }
    drawUpright(painter, {11, plot.center().y()},
                QString::fromStdString("Frequency (" + hertz.unit + ")"));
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
    drawUpright(painter, {plot.right() + margins.right() - 11, plot.center().y()}, "dB FS/Hz");
}

void paintFigure(QPaintDevice& device, const Raster& raster, const FigureStyle& style) {
    QPainter painter(&device);
    painter.setRenderHint(QPainter::LosslessImageRendering);
    const QRect page(QPoint(), style.size);
    const QRectF plot = style.plotArea();
    painter.fillRect(page, Qt::white);
    painter.drawImage(plot, raster.image());
    if (plot == page) {
        return;
    }
    QFont font = painter.font();
    font.setPixelSize(13);
    painter.setFont(font);
    painter.setPen(QColor(0x20, 0x20, 0x20));
    painter.drawRect(plot);
    drawLabel(painter, plot.topLeft() - QPointF(0, 6), Qt::AlignLeft | Qt::AlignBottom,
              painter.fontMetrics().elidedText(style.title, Qt::ElideRight,
                                               page.width() - margins.left()));
    drawAxes(painter, plot, raster.viewport());
    drawColourBar(painter, plot, style.colours);
}

QString extensionOf(const QString& path) {
    return QFileInfo(path).suffix().toLower();
}

} // namespace

void saveFigure(const QString& path, const TfImage& image, const Region& region,
                const FigureStyle& style, const Task& task) {
    const Viewport viewport{{region.time, style.logFrequency ? loggable(region.freq) : region.freq},
                            style.plotArea().width(),
                            style.plotArea().height(),
                            style.logFrequency};
    const Raster raster(FrameSource::of(image), viewport, style.colours, task);
    writeWhole(path, [&](QIODevice& file) {
        if (extensionOf(path) == "svg") {
            QSvgGenerator svg;
            svg.setOutputDevice(&file);
            svg.setSize(style.size);
            svg.setViewBox(QRect(QPoint(), style.size));
            svg.setTitle("Spectrogram");
            svg.setDescription("Made with Chirpscope");
            paintFigure(svg, raster, style);
        } else if (extensionOf(path) == "pdf") {
            QPdfWriter pdf(&file);
            pdf.setCreator("Chirpscope");
            pdf.setResolution(72);
            pdf.setPageLayout(QPageLayout(QPageSize(style.size, {}, QPageSize::ExactMatch),
                                          QPageLayout::Portrait, {}));
            paintFigure(pdf, raster, style);
        } else {
            QImage picture(style.size, QImage::Format_RGB32);
            paintFigure(picture, raster, style);
            // Noise barely compresses, so trying harder only takes longer.
            constexpr int quickCompression = 85;
            if (!picture.save(&file, "PNG", quickCompression)) {
                throw fileError(path, "cannot be written (" + file.errorString() + ").");
            }
        }
    });
}

QImage colourBarImage(const std::string& map) {
    const ColourMap& colours = colourMapNamed(map);
    QImage bar(1, static_cast<int>(colours.size()), QImage::Format_RGB32);
    for (int y = 0; y < bar.height(); ++y) {
        bar.setPixel(0, y, colours[colours.size() - 1 - y]);
    }
    return bar;
}

} // namespace chirpscope
