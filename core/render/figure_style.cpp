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

/// A panel's own waveform and spectrum each take one part in this many of it.
constexpr int sideShare = 5;
/// Between the cells and their waveform or spectrum.
constexpr int sideGap = 4;
constexpr int sharedSpectrumWidth = 60;

bool sharesSides(const FigureStyle& style, int panels) {
    return style.ofOneSound && panels > 1;
}

/// In a stack, the colour bar and the spectrum stand one above the other in the right margin.
bool spectrumIsUnderColourBar(const FigureStyle& style, int panels) {
    return sharesSides(style, panels) && style.withSpectrum && style.stacked;
}

int headingHeight(const FigureStyle& style) {
    return style.heading.isEmpty() ? 0 : 20;
}

int sharedWaveformHeight(const FigureStyle& style) {
    return style.size.height() / (style.stacked ? 10 : 8);
}

QRect cellsWithAxes(const FigureStyle& style, int index, int panels) {
    const QRect panel = style.panelArea(index, panels);
    return sharesSides(style, panels)
               ? panel
               : panel.adjusted(0, style.withWaveform ? panel.height() / sideShare : 0,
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
    // A waveform over several columns has another scale than they have, and so an axis of its own.
    constexpr int waveformAxisHeight = 34;
    const int titleHeight = margins.top() + (titleLines - 1) * lineUnits;
    QMargins room = margins;
    room.setTop(titleHeight + headingHeight(*this));
    room.setRight(withColourBar ? margins.right() : gapUnits);
    if (sharesSides(*this, panels) && withWaveform) {
        room.setTop(room.top() + sharedWaveformHeight(*this) +
                    (columns(panels) > 1 ? waveformAxisHeight : sideGap));
    }
    if (spectrumIsUnderColourBar(*this, panels)) {
        room.setRight(margins.right());
    } else if (sharesSides(*this, panels) && withSpectrum) {
        room.setRight(room.right() + sideGap + sharedSpectrumWidth);
    }
    return panelWithin(QRect(QPoint(), size).marginsRemoved(room), index, panels, columns(panels),
                       {gapUnits, titleHeight});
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

QRect FigureStyle::waveformArea(int index, int panels) const {
    if (!withWaveform || (sharesSides(*this, panels) && index > 0)) {
        return {};
    }
    const QRect plot = plotArea(index, panels);
    if (sharesSides(*this, panels)) {
        const QRect row = plot | plotArea(columns(panels) - 1, panels);
        return {row.left(), headingHeight(*this) + 2 * sideGap, row.width(),
                sharedWaveformHeight(*this)};
    }
    const int top = panelArea(index, panels).top();
    return {plot.left(), top, plot.width(), plot.top() - sideGap - top};
}

QRect FigureStyle::spectrumArea(int index, int panels) const {
    if (!withSpectrum || (sharesSides(*this, panels) && index + 1 < panels)) {
        return {};
    }
    const QRect plot = plotArea(index, panels);
    const int width = sharesSides(*this, panels)
                          ? sharedSpectrumWidth
                          : panelArea(index, panels).width() - plot.width() - sideGap;
    return {plot.left() + plot.width() + sideGap, plot.top(), width, plot.height()};
}

QRect FigureStyle::besideColourBar(int panels) const {
    QRect all;
    for (int index = 0; index < panels - (spectrumIsUnderColourBar(*this, panels) ? 1 : 0);
         ++index) {
        all |= plotArea(index, panels) | spectrumArea(index, panels);
    }
    return all;
}

bool isFigurePath(const QString& path) {
    return QStringList{"png", "svg", "pdf"}.contains(QFileInfo(path).suffix().toLower());
}

} // namespace chirpscope
