#include "core/render/figure_style.h"

#include <QFileInfo>

namespace chirpscope {

const Setting display_setting::colourMap{.key = "colour-map",
                                         .title = "Colour map",
                                         .kind = Setting::Kind::Choice,
                                         .fallback = "magma",
                                         .choices = {"magma", "viridis", "grey", "inverted-grey"},
                                         .help = "The colours that stand for levels."};
const Setting display_setting::logFrequency{.key = "log-frequency",
                                            .title = "Log frequency",
                                            .kind = Setting::Kind::Flag,
                                            .fallback = "off",
                                            .help = "Give every octave the same height."};

namespace {

QRect panelWithin(const QRect& all, int index, int panels, int columns, QSize gap) {
    const int rows = (panels + columns - 1) / columns;
    const int width = (all.width() - gap.width() * (columns - 1)) / columns;
    const int height = (all.height() - gap.height() * (rows - 1)) / rows;
    return {all.left() + index % columns * (width + gap.width()),
            all.top() + index / columns * (height + gap.height()), width, height};
}

QRect cellsWithAxes(const FigureStyle& style, int index, int panels) {
    constexpr int sideShare = 5;
    const QRect panel = style.panelArea(index, panels);
    return panel.adjusted(0, style.withWaveform ? panel.height() / sideShare : 0,
                          style.withSpectrum ? -panel.width() / sideShare : 0, 0);
}

} // namespace

QSize PrintSize::pixels() const {
    return (millimetres / 25.4 * dotsPerInch).toSize();
}

void FigureStyle::setPrint(const PrintSize& paper) {
    print = paper;
    size = (paper.millimetres / 25.4 * 72 / paper.textPoints * textUnits).toSize();
}

int FigureStyle::columns(int panels) const {
    const int rows = stacked ? panels : (panels + mostColumns - 1) / mostColumns;
    return (panels + rows - 1) / rows;
}

QRect FigureStyle::panelArea(int index, int panels) const {
    constexpr int gap = 16;
    constexpr int headingHeight = 20;
    QMargins room = margins;
    room.setTop(margins.top() + (heading.isEmpty() ? 0 : headingHeight));
    room.setRight(withColourBar ? margins.right() : gap);
    return panelWithin(QRect(QPoint(), size).marginsRemoved(room), index, panels, columns(panels),
                       {gap, margins.top()});
}

bool FigureStyle::hasAxes(int panels) const {
    const QRect panel = panelArea(0, panels);
    return !bare && panel.width() >= 100 && panel.height() >= 60;
}

QRect FigureStyle::plotArea(int index, int panels) const {
    return hasAxes(panels) ? cellsWithAxes(*this, index, panels)
                           : panelWithin({QPoint(), size}, index, panels, columns(panels), {4, 4});
}

QSize FigureStyle::plotPixels(int panels) const {
    const double pixelsPerUnit = static_cast<double>(pixels().width()) / size.width();
    return (plotArea(0, panels).size() * pixelsPerUnit).expandedTo({1, 1});
}

bool isFigurePath(const QString& path) {
    return QStringList{"png", "svg", "pdf"}.contains(QFileInfo(path).suffix().toLower());
}

} // namespace chirpscope
