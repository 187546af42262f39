// The titles over a figure's panels, which take more lines before they lose a word.
#include "core/render/figure_painter.h"
#include "core/render/typesetting.h"

#include <QPainter>

namespace chirpscope {
namespace {

constexpr int mostTitleLines = 3;

double roomForTitle(const FigureStyle& style, int index, int panels) {
    constexpr int intoTheGap = 8;
    const QRect panel = style.panelArea(index, panels);
    const bool rightmost = (index + 1) % style.columns(panels) == 0;
    return rightmost ? style.size.width() - panel.left() - 2 : panel.width() + intoTheGap;
}

/// Panels side by side have their subtitles on lines of their own, so that all look alike.
std::vector<StyledText> titleLinesOf(const FigurePanel& panel, const QFont& font, double room,
                                     bool sideBySide, int mostLines) {
    if (panel.subtitle.isEmpty() || panel.title.isEmpty()) {
        return wrapped(panel.title + panel.subtitle, font, room, mostLines);
    }
    if (!sideBySide || mostLines == 1) {
        return wrapped(panel.title + ", " + panel.subtitle, font, room, mostLines);
    }
    std::vector<StyledText> lines = wrapped(panel.title, font, room, mostLines - 1);
    std::ranges::move(
        wrapped(panel.subtitle, font, room, mostLines - static_cast<int>(lines.size())),
        std::back_inserter(lines));
    return lines;
}

} // namespace

FigureStyle withRoomForTitles(const FigureContent& content, FigureStyle style) {
    const auto panels = static_cast<int>(content.panels.size());
    const QFont font = figureFont(style);
    int wanted = 1;
    for (int index = 0; index < panels && style.hasAxes(panels); ++index) {
        const auto lines =
            titleLinesOf(content.panels[index], font, roomForTitle(style, index, panels),
                         style.columns(panels) > 1, mostTitleLines);
        wanted = std::max(wanted, static_cast<int>(lines.size()));
    }
    style.titleLines = wanted;
    while (style.titleLines > 1 && !style.hasAxes(panels)) {
        --style.titleLines;
    }
    return style;
}

void paintPanelTitle(QPainter& painter, const FigureContent& content, const FigureStyle& style,
                     int index) {
    const auto panels = static_cast<int>(content.panels.size());
    QPointF foot = style.panelArea(index, panels).topLeft() -
                   QPoint(0, 6 + (style.titleLines - 1) * FigureStyle::lineUnits);
    for (const StyledText& line :
         titleLinesOf(content.panels[index], painter.font(), roomForTitle(style, index, panels),
                      style.columns(panels) > 1, style.titleLines)) {
        drawLabel(painter, foot, Qt::AlignLeft | Qt::AlignBottom, line);
        foot.ry() += FigureStyle::lineUnits;
    }
}

} // namespace chirpscope
