#pragma once

#include "core/base/task.h"
#include "core/render/figure_style.h"

#include <QImage>

// Figures of any kind as files. Text needs a QGuiApplication.
namespace chirpscope {

/// Paints a whole figure on a device of the given size.
using Drawing = std::function<void(QPaintDevice&, QSizeF)>;

QImage drawnImage(const FigureStyle& style, const Drawing& draw);

/// Writes a finished picture, whole or not at all.
void savePng(const QString& path, const QImage& picture);

/// As PNG, SVG or PDF, by the extension, whole or not at all. `kind` is the title of an SVG.
void saveDrawing(const QString& path, const FigureStyle& style, const QString& kind,
                 const Drawing& draw, const Task& task);

} // namespace chirpscope
