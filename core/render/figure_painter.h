#pragma once

#include "core/render/figure.h"

class QPainter;

// The parts of a figure, in its units.
namespace chirpscope {

/// Scales `painter` to the figure's units, whitens the page and sets the text's size.
void beginFigure(QPainter& painter, QSizeF deviceSize, const FigureStyle& style);

/// `rasters` are the panels' cells.
void paintFigure(QPaintDevice& device, QSizeF deviceSize, const FigureContent& content,
                 const std::vector<Raster>& rasters, const FigureStyle& style);

/// The boxes and tracks of a panel, cut to `plot`. `viewport` has its size.
void paintMarks(QPainter& painter, const QRectF& plot, const Viewport& viewport,
                const FigureContent& content, const FigurePanel& panel);

/// Panel `index`'s waveform, in `area` above its cells, on the scale that all panels share.
void paintFigureWaveform(QPainter& painter, const QRectF& area, const Viewport& viewport,
                         const FigureContent& content, std::size_t index);
/// The same for its spectrum, on the right. Returns the levels at the left and right edges.
Interval paintFigureSpectrum(QPainter& painter, const QRectF& area, const Viewport& viewport,
                             const FigureContent& content, std::size_t index);

/// On one line, and with no character that XML forbids.
QString printableText(const QString& text);

} // namespace chirpscope
