#include "core/render/figure_file.h"

#include "core/base/qt/output_file.h"
#include "core/render/svg_page.h"

#include <QBuffer>
#include <QFileInfo>
#include <QImageWriter>
#include <QPdfWriter>

namespace chirpscope {
namespace {

void writeSvg(QIODevice& file, const FigureStyle& style, const QString& kind, const Drawing& draw) {
    SvgPage svg(file, style.size,
                style.print ? std::optional(style.print->millimetres) : std::nullopt, kind);
    draw(svg, style.size);
}

void writePdf(QIODevice& file, const FigureStyle& style, const Drawing& draw) {
    const QSize points = style.print ? (style.print->millimetres / 25.4 * 72).toSize() : style.size;
    QPdfWriter pdf(&file);
    pdf.setCreator("Chirpscope");
    pdf.setResolution(72);
    pdf.setPageLayout(
        QPageLayout(QPageSize(points, {}, QPageSize::ExactMatch), QPageLayout::Portrait, {}));
    draw(pdf, points);
}

void writePng(OutputFile& file, const QString& path, const QImage& picture) {
    // The bytes go through memory, because libpng would print a message of its own on a full disk.
    QBuffer bytes;
    QImageWriter writer(&bytes, "png");
    // This is zlib's fastest level. Noise barely compresses, so trying harder only takes longer.
    constexpr int leastCompressionPercent = 11;
    writer.setCompression(leastCompressionPercent);
    if (!writer.write(picture)) {
        throw writeError(path, writer.errorString());
    }
    file.put(bytes.data());
}

} // namespace

QImage drawnImage(const FigureStyle& style, const Drawing& draw) {
    QImage picture(style.pixels(), QImage::Format_RGB32);
    if (picture.isNull()) {
        throw std::bad_alloc();
    }
    draw(picture, picture.size());
    if (style.print) {
        picture.setDotsPerMeterX(qRound(style.print->dotsPerInch / 0.0254));
        picture.setDotsPerMeterY(picture.dotsPerMeterX());
    }
    return picture;
}

void savePng(const QString& path, const QImage& picture) {
    writeWhole(path, [&](OutputFile& file) { writePng(file, path, picture); });
}

void saveDrawing(const QString& path, const FigureStyle& style, const QString& kind,
                 const Drawing& draw, const Task& task) {
    const QString extension = QFileInfo(path).suffix().toLower();
    writeWhole(path, [&](OutputFile& file) {
        if (extension == "svg") {
            writeSvg(file, style, kind, draw);
        } else if (extension == "pdf") {
            writePdf(file, style, draw);
        } else {
            writePng(file, path, drawnImage(style, draw));
        }
        task.checkpoint();
    });
}

} // namespace chirpscope
