#pragma once

#include "core/base/setting.h"

#include <QRect>
#include <QString>

// How a picture is to look. Nothing here needs Qt's painting libraries.
namespace chirpscope {

namespace display_setting {
extern const Setting colourMap;
extern const Setting logFrequency;
} // namespace display_setting

struct ColourScale {
    std::string map = display_setting::colourMap.fallback;
    /// The levels of the first and the last colour.
    Interval levelsDb{-120, -60};

    bool operator==(const ColourScale&) const = default;
};

struct FigureStyle {
    /// Room for the title, the axes and the colour bar.
    static constexpr QMargins margins{58, 28, 84, 44};

    /// Of the whole figure, in pixels.
    QSize size{1600, 600};
    ColourScale colours;
    bool logFrequency = false;
    /// Only the cells: no axes, title or colour bar.
    bool bare = false;
    QString title;

    /// Where the cells go. A figure too small for axes is bare.
    QRect plotArea() const;
};

/// Whether a figure can be saved under the extension of `path`: .png, .svg or .pdf.
bool isFigurePath(const QString& path);

} // namespace chirpscope
