#pragma once

#include "ui/frame/plot/canvas.h"

namespace chirpscope::ui {

/// The edges of a rectangle that the mouse holds. All four move it whole.
using Grip = Qt::Edges;
inline constexpr Grip wholeGrip = Qt::LeftEdge | Qt::RightEdge | Qt::TopEdge | Qt::BottomEdge;

/// The edge or corner of `rect` within reach of `point`, or none. A narrow rectangle is gripped
/// mostly from outside, so that its inside can still be held.
Grip gripAt(const QRectF& rect, QPointF point);

Qt::CursorShape shapeOf(Grip grip);

/// `region` after the mouse takes `grip` from `from` to `to`, kept within `bounds`. Edges that do
/// not move keep their exact values; the others are rounded to a fraction of a pixel.
Region dragged(const Canvas& canvas, const Region& region, Grip grip, QPointF from, QPointF to,
               const Region& bounds);

/// The region between two points, within the part of the recording that the canvas shows.
Region spanned(const Canvas& canvas, QPointF a, QPointF b);

} // namespace chirpscope::ui
