#pragma once

#include "core/views/standard/waveform.h"
#include "ui/frame/plot/canvas.h"
#include "ui/frame/style/theme.h"
#include "ui/model/event_index.h"

/// Things that several plots paint.
namespace chirpscope::ui {

/// Paints `raster` where its region lies on the canvas, stretching it if it is of another zoom.
void paintRaster(QPainter& painter, const Canvas& canvas, const Raster& raster);

/// Scaled so that the samples in view fill the height. Returns the values at the bottom and top.
Interval paintWaveform(QPainter& painter, const Canvas& canvas, const Waveform& waveform,
                       const QColor& colour);

/// In the canvas's right margin.
void paintColourBar(QPainter& painter, const Canvas& canvas, const ColourScale& scale);

/// Text on a dark or light plate, in a corner or the middle of the plot.
void paintBadge(QPainter& painter, const Canvas& canvas, Qt::Alignment place, const QString& text,
                const MarkColours& colours);

/// The same plate beside `subject`, wherever the plot has room for it.
void paintNote(QPainter& painter, const Canvas& canvas, const QRectF& subject, const QString& text,
               const MarkColours& colours);

/// A line through the points whose value is a number. `pointOf` takes a time and a value.
void paintCurve(QPainter& painter, std::span<const double> times, std::span<const double> values,
                Interval visible, const std::function<QPointF(double, double)>& pointOf);

/// A line of frequencies over a spectrogram, outlined so that it shows on a bright ridge.
void paintContour(QPainter& painter, const Canvas& canvas, std::span<const double> times,
                  std::span<const double> hertz, const MarkColours& colours);

/// A line along the bottom of the plot wherever there is an event.
void paintEventMarks(QPainter& painter, const Canvas& canvas, const EventIndex& events, int channel,
                     const QColor& colour);

/// A vertical line across the plot.
void paintTimeLine(QPainter& painter, const Canvas& canvas, double time, const QPen& pen);

} // namespace chirpscope::ui
