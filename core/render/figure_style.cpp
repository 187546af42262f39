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

QRect panelWithin(const QRect& all, int index, int panels, bool stacked, int gap) {
    if (stacked) {
        const int height = (all.height() - gap * (panels - 1)) / panels;
        return {all.left(), all.top() + index * (height + gap), all.width(), height};
    }
    const int width = (all.width() - gap * (panels - 1)) / panels;
    return {all.left() + index * (width + gap), all.top(), width, all.height()};
}

QRect panelWithAxes(const FigureStyle& style, int index, int panels) {
    return panelWithin(QRect(QPoint(), style.size).marginsRemoved(FigureStyle::margins), index,
                       panels, style.stacked, style.stacked ? FigureStyle::margins.top() : 16);
}

} // namespace

QSize PrintSize::pixels() const {
    return (millimetres / 25.4 * dotsPerInch).toSize();
}

void FigureStyle::setPrint(const PrintSize& paper) {
    print = paper;
    size = (paper.millimetres / 25.4 * 72 / paper.textPoints * textUnits).toSize();
}

bool FigureStyle::hasAxes(int panels) const {
    const QRect panel = panelWithAxes(*this, 0, panels);
    return !bare && panel.width() >= 100 && panel.height() >= 60;
}

QRect FigureStyle::plotArea(int index, int panels) const {
    return hasAxes(panels) ? panelWithAxes(*this, index, panels)
                           : panelWithin({QPoint(), size}, index, panels, stacked, 4);
}

QSize FigureStyle::plotPixels(int panels) const {
    const double pixelsPerUnit = static_cast<double>(pixels().width()) / size.width();
    return (plotArea(0, panels).size() * pixelsPerUnit).expandedTo({1, 1});
}

bool isFigurePath(const QString& path) {
    return QStringList{"png", "svg", "pdf"}.contains(QFileInfo(path).suffix().toLower());
}

} // namespace chirpscope
