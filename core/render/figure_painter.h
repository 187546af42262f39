#pragma once

#include "core/render/figure.h"

class QFont;
class QPainter;

// The parts of a figure, in its units.
namespace chirpscope {

QFont figureFont(const FigureStyle& style);

/// Scales `painter` to the figure's units, whitens the page and sets the font.
void beginFigure(QPainter& painter, QSizeF deviceSize, const FigureStyle& style);

/// `rasters` are the panels' cells.
void paintFigure(QPaintDevice& device, QSizeF deviceSize, const FigureContent& content,
                 const std::vector<Raster>& rasters, const FigureStyle& style);

/// `style` with as many lines for titles as those of `content` need, and as the figure can spare.
FigureStyle withRoomForTitles(const FigureContent& content, FigureStyle style);
void paintPanelTitle(QPainter& painter, const FigureContent& content, const FigureStyle& style,
                     int index);

/// The boxes and tracks of a panel, cut to `plot`. `viewport` has its size.
void paintMarks(QPainter& painter, const QRectF& plot, const Viewport& viewport,
                const FigureContent& content, const FigurePanel& panel);

/// Panel `index`'s waveform, in `area` above its cells, on the scale that all panels share.
void paintFigureWaveform(QPainter& painter, const QRectF& area, const Viewport& viewport,
                         const FigureContent& content, std::size_t index);
/// The same for its spectrum, on the right.
void paintFigureSpectrum(QPainter& painter, const QRectF& area, const Viewport& viewport,
                         const FigureContent& content, std::size_t index);

} // namespace chirpscope
