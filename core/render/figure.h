#pragma once

#include "core/render/raster.h"

namespace chirpscope {

/// Draws `region` of `image` with its axes and colour bar. Text needs a QGuiApplication.
void saveFigure(const QString& path, const TfImage& image, const Region& region,
                const FigureStyle& style, const Task& task);

/// The colour map as an image one pixel wide, the loudest at the top.
QImage colourBarImage(const std::string& map);

} // namespace chirpscope
