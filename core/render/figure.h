#pragma once

#include "core/analysis/tracks/track.h"
#include "core/render/raster.h"
#include "core/views/standard/waveform.h"

#include <QColor>

namespace chirpscope {

struct FigureBox {
    Region region{};
    QString label{};
    QColor colour{};
};

struct FigurePanel {
    const TfImage* image = nullptr;
    QString title{};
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
    std::vector<Track> tracks{};
    /// Behind labels, so that they stand out from the colour map.
    QColor shade = Qt::black;
    /// In place of each track's own colour.
    std::optional<QColor> trackInk{};
};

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
