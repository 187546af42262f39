#include "core/render/figure.h"

#include "core/base/error.h"
#include "core/render/figure_file.h"
#include "core/render/figure_painter.h"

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
        FrameSource source = FrameSource::of(*panel.image, panel.background);
        source.time.start -= panel.timeOffset;
        rasters.emplace_back(source, viewport, style.colours,
                             task.slice(done / count, (done + 1) / count));
    }
    return rasters;
}

/// `content` must outlive it.
Drawing drawingOf(const FigureContent& content, const FigureStyle& asked, const Task& task) {
    const FigureStyle style = withRoomForTitles(content, asked);
    return [&content, style, rasters = rastersOf(content, style, task)](QPaintDevice& device,
                                                                        QSizeF size) {
        paintFigure(device, size, content, rasters, style);
    };
}

} // namespace

void saveFigure(const QString& path, const FigureContent& content, const FigureStyle& style,
                const Task& task) {
    saveDrawing(path, style, "Spectrogram", drawingOf(content, style, task), task);
}

void saveFigure(const QString& path, const TfImage& image, const Region& region,
                const FigureStyle& style, const Task& task) {
    saveFigure(path, {region, {{&image, printableText(style.title)}}}, style, task);
}

QImage figureImage(const FigureContent& content, const FigureStyle& style, const Task& task) {
    return drawnImage(style, drawingOf(content, style, task));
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
