#pragma once

#include "core/base/setting.h"
#include "core/render/styled_text.h"

#include <QRect>
#include <QString>

// How a picture is to look. Nothing here needs Qt's painting libraries.
namespace chirpscope {

namespace display_setting {
extern const Setting colourMap;
extern const Setting logFrequency;
} // namespace display_setting

/// The keys under which the window remembers what holds for figures of every kind.
namespace figure_preference {
inline constexpr auto font = "figure/font";
inline constexpr auto italicNames = "figure/italicNames";
} // namespace figure_preference

struct ColourScale {
    std::string map = display_setting::colourMap.fallback;
    /// The levels of the first and the last colour.
    Interval levelsDb{-120, -60};
    /// The levels count from the steady background at each frequency.
    bool overBackground = false;

    bool operator==(const ColourScale&) const = default;
};

/// How large a figure is on paper, and how fine.
struct PrintSize {
    QSizeF millimetres{170, 70};
    int dotsPerInch = 300;
    double textPoints = 8;

    QSize pixels() const;
    bool operator==(const PrintSize&) const = default;
};

/// Lengths are in units, of which text is `textUnits` high. Unless it is for print, a unit is a
/// pixel.
struct FigureStyle {
    /// Room for the title, the axes and the colour bar.
    static constexpr QMargins margins{58, 28, 84, 44};
    static constexpr int textUnits = 13;
    /// From one line of a title to the next.
    static constexpr int lineUnits = 16;
    /// Between panels that stand side by side.
    static constexpr int gapUnits = 16;

    /// Of the whole figure.
    QSize size{1600, 600};
    std::optional<PrintSize> print;
    ColourScale colours;
    bool logFrequency = false;
    /// Only the cells: no axes, title or colour bar.
    bool bare = false;
    /// Whether several panels stand one above another, rather than side by side.
    bool stacked = false;
    /// Side by side, panels beyond so many go on to another row.
    int mostColumns = 4;
    bool withColourBar = true;
    /// Above each panel, and on its right. A bare figure has neither.
    bool withWaveform = false;
    bool withSpectrum = false;
    /// The panels are views of one sound. They then share one waveform, over them all, and one
    /// spectrum, beside the last.
    bool ofOneSound = false;
    /// Of a figure with one panel.
    QString title;
    /// A line over all the panels and their titles.
    StyledText heading;
    /// The room over each panel. Drawing a figure sets it to what the titles need.
    int titleLines = 1;
    /// Empty for the application's font.
    QString fontFamily;

    /// Sets `print`, and the `size` that gives its text the right height.
    void setPrint(const PrintSize& paper);
    QSize pixels() const { return print ? print->pixels() : size; }
    /// A figure too small for axes is bare.
    bool hasAxes(int panels = 1) const;
    int columns(int panels) const;
    /// A panel with the waveform and spectrum that are its own, in a figure that has axes.
    QRect panelArea(int index, int panels) const;
    /// Where the cells of panel `index` go.
    QRect plotArea(int index = 0, int panels = 1) const;
    /// The same in pixels.
    QSize plotPixels(int panels = 1) const;
    /// These are empty for a panel that has no such part. A shared waveform counts as the first
    /// panel's.
    QRect waveformArea(int index, int panels) const;
    QRect spectrumArea(int index, int panels) const;
    /// The colour bar stands to the right of this, and is as high.
    QRect besideColourBar(int panels) const;
};

/// Whether a figure can be saved under the extension of `path`: .png, .svg or .pdf.
bool isFigurePath(const QString& path);

} // namespace chirpscope
