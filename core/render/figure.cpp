#include "core/render/figure.h"

#include "core/base/qt/files.h"
#include "core/render/figure_painter.h"

#include <QFileInfo>
#include <QPdfWriter>
#include <QSvgGenerator>

namespace chirpscope {
namespace {

std::vector<Raster> rastersOf(const FigureContent& content, const FigureStyle& style,
                              const Task& task) {
    if (style.print && qint64{style.pixels().width()} * style.pixels().height() > maxFigurePixels) {
        throw Error("A figure may have at most " + std::to_string(maxFigurePixels / 1'000'000) +
                    " million pixels. Make it smaller, or lower its resolution.");
    }
    const auto count = static_cast<double>(content.panels.size());
    const QSize pixels = style.plotPixels(static_cast<int>(content.panels.size()));
    const Interval band = style.logFrequency ? loggable(content.region.freq) : content.region.freq;
    const Viewport viewport{
        {content.region.time, band}, pixels.width(), pixels.height(), style.logFrequency};
    std::vector<Raster> rasters;
    for (const FigurePanel& panel : content.panels) {
        const auto done = static_cast<double>(rasters.size());
        rasters.emplace_back(FrameSource::of(*panel.image), viewport, style.colours,
                             task.slice(done / count, (done + 1) / count));
    }
    return rasters;
}

QImage paintedImage(const FigureContent& content, const std::vector<Raster>& rasters,
                    const FigureStyle& style) {
    QImage picture(style.pixels(), QImage::Format_RGB32);
    if (picture.isNull()) {
        throw std::bad_alloc();
    }
    paintFigure(picture, picture.size(), content, rasters, style);
    if (style.print) {
        picture.setDotsPerMeterX(qRound(style.print->dotsPerInch / 0.0254));
        picture.setDotsPerMeterY(picture.dotsPerMeterX());
    }
    return picture;
}

void writeSvg(QIODevice& file, const FigureContent& content, const std::vector<Raster>& rasters,
              const FigureStyle& style) {
    QSvgGenerator svg;
    svg.setOutputDevice(&file);
    svg.setSize(style.size);
    if (style.print) { // only the size on paper follows from these; text is measured in units
        constexpr int tenthsOfMillimetres = 254;
        svg.setResolution(tenthsOfMillimetres);
        svg.setSize((10 * style.print->millimetres).toSize());
    }
    svg.setViewBox(QRect(QPoint(), style.size));
    svg.setTitle("Spectrogram");
    svg.setDescription("Made with Chirpscope");
    paintFigure(svg, style.size, content, rasters, style);
}

void writePdf(QIODevice& file, const FigureContent& content, const std::vector<Raster>& rasters,
              const FigureStyle& style) {
    const QSize points = style.print ? (style.print->millimetres / 25.4 * 72).toSize() : style.size;
    QPdfWriter pdf(&file);
    pdf.setCreator("Chirpscope");
    pdf.setResolution(72);
    pdf.setPageLayout(
        QPageLayout(QPageSize(points, {}, QPageSize::ExactMatch), QPageLayout::Portrait, {}));
    paintFigure(pdf, points, content, rasters, style);
}

} // namespace

void saveFigure(const QString& path, const FigureContent& content, const FigureStyle& style,
                const Task& task) {
    const std::vector<Raster> rasters = rastersOf(content, style, task);
    const QString extension = QFileInfo(path).suffix().toLower();
    writeWhole(path, [&](QIODevice& file) {
        // Noise barely compresses, so trying harder only takes longer.
        constexpr int quickCompression = 85;
        if (extension == "svg") {
            writeSvg(file, content, rasters, style);
        } else if (extension == "pdf") {
            writePdf(file, content, rasters, style);
        } else if (!paintedImage(content, rasters, style).save(&file, "PNG", quickCompression)) {
            throw fileError(path, "cannot be written (" + file.errorString() + ").");
        }
        task.checkpoint();
    });
}

void saveFigure(const QString& path, const TfImage& image, const Region& region,
                const FigureStyle& style, const Task& task) {
    saveFigure(path, {region, {{&image, style.title}}}, style, task);
}

QImage figureImage(const FigureContent& content, const FigureStyle& style, const Task& task) {
    return paintedImage(content, rastersOf(content, style, task), style);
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
