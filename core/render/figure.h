#pragma once

#include "core/render/raster.h"

#include <QSize>

namespace chirpscope {

struct FigureStyle {
    /// Of the whole figure, in pixels.
    QSize size{1600, 600};
    ColourScale colours;
    bool logFrequency = false;
    /// Only the cells: no axes, title or colour bar.
    bool bare = false;
    QString title;

    /// Where the cells go. A figure too small for axes is bare.
    QRect plotArea() const;
};

/// Whether saveFigure() knows the extension of `path`: .png, .svg or .pdf.
bool isFigurePath(const QString& path);

/// Draws `region` of `image` with its axes and colour bar. Text needs a QGuiApplication.
void saveFigure(const QString& path, const TfImage& image, const Region& region,
                const FigureStyle& style, const Task& task);

/// The colour map as an image one pixel wide, the loudest at the top.
QImage colourBarImage(const std::string& map);

} // namespace chirpscope
