#pragma once

#include "core/analysis/tracks/track.h"
#include "core/render/raster.h"
#include "core/views/standard/waveform.h"

#include <QColor>

namespace chirpscope {

struct FigureBox {
    Region region{};
    StyledText label{};
    QColor colour{};
};

struct FigureTrack {
    Track track{};
    StyledText label{};
};

struct FigurePanel {
    const TfImage* image = nullptr;
    StyledText title{};
    /// After the title, or under it: the view's window, for one.
    QString subtitle{};
    /// The time in the image and the waveform that stands at zero on the axis.
    double timeOffset = 0;
    /// On this panel alone, by the axis's times.
    std::vector<FigureBox> boxes{};
    /// These are needed where the style has a place for them.
    const Waveform* waveform = nullptr;
    const PowerSpectrum* spectrum = nullptr;
    std::shared_ptr<const PowerSpectrum> background{};
};

/// One or more pictures on the same axes, and the marks that all of them have.
struct FigureContent {
    Region region{};
    std::vector<FigurePanel> panels{};
    std::vector<FigureBox> boxes{};
    std::vector<FigureTrack> tracks{};
    /// Behind labels, so that they stand out from the colour map.
    QColor shade = Qt::black;
    /// Tracks are black with a white edge, and differ in their dashes instead of their colours.
    /// Labels are black.
    bool blackAndWhite = false;
    /// The time in `region` that the axis calls zero.
    double timeOrigin = 0;
};

/// The range of levels across a spectrum, which its scale bar states.
inline constexpr int figureSpectrumDb = 50;
inline constexpr qint64 maxFigurePixels = 150'000'000;

// Text needs a QGuiApplication. These throw Error for a figure of too many pixels.

/// As PNG, SVG or PDF, by the extension. In the last two all but the cells is lines and text.
void saveFigure(const QString& path, const FigureContent& content, const FigureStyle& style,
                const Task& task);
/// Draws `region` of `image` with its axes and colour bar.
void saveFigure(const QString& path, const TfImage& image, const Region& region,
                const FigureStyle& style, const Task& task);
QImage figureImage(const FigureContent& content, const FigureStyle& style, const Task& task);

/// The colour map as an image one pixel wide, the loudest at the top.
QImage colourBarImage(const std::string& map);

} // namespace chirpscope
