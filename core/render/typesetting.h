#pragma once

#include "core/render/styled_text.h"

#include <QFont>
#include <QPointF>

class QPainter;

// Measuring, breaking and drawing styled text. All of it needs a QGuiApplication.
namespace chirpscope {

double textWidth(const StyledText& text, const QFont& font);

/// `text` if it fits into `width`, or else its two ends around an ellipsis.
StyledText shortened(const StyledText& text, const QFont& font, double width);

/// `text` broken at spaces into at most `mostLines` lines. A line that is still too wide is
/// shortened.
std::vector<StyledText> wrapped(const StyledText& text, const QFont& font, double width,
                                int mostLines);

/// Draws one line in the painter's pen and font, so that the given sides of it touch `anchor`.
void drawLabel(QPainter& painter, QPointF anchor, Qt::Alignment sides, const StyledText& text);
/// The same around `centre`, reading upwards.
void drawUpwards(QPainter& painter, QPointF centre, const StyledText& text);

} // namespace chirpscope
