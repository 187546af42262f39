#pragma once

#include "core/render/figure_style.h"

namespace chirpscope::ui {

/// The ends of an axis that the user has typed. An empty one is left to the program.
struct TypedLimits {
    std::optional<double> low{};
    std::optional<double> high{};

    bool any() const { return low || high; }
    Interval over(Interval automatic) const {
        return {low.value_or(automatic.low), high.value_or(automatic.high)};
    }
    bool operator==(const TypedLimits&) const = default;
};

/// What the user chooses for a figure.
struct FigureOptions {
    /// Indices of panes. None stands for the main spectrogram.
    std::vector<std::size_t> panes{};
    bool stacked = false;
    PrintSize paper{};
    std::string colourMap{};
    bool axes = true;
    bool titles = true;
    bool boxes = true;
    bool labels = true;
    bool tracks = true;
    /// A plate of the selected events, each in a panel, in place of the main spectrogram or the
    /// panes.
    bool events = false;
    /// Dark sound on white with black and grey marks, whatever the colour map.
    bool printStyle = false;
    bool colourBar = true;
    bool waveform = false;
    bool spectrum = false;
    /// In place of the title of a single panel, or over several. See StyledText::marked().
    QString title{};
    /// The key of the view method that fills a plate.
    std::string plateMethod = "standard";
    /// In seconds of the recording. A plate takes only the upper one, as the length of its panels.
    TypedLimits time{};
    TypedLimits hertz{};
    TypedLimits levelsDb{};
    /// The time axis starts at 0, as that of a plate always does.
    bool timeFromZero = false;
    /// See StyledText::label().
    bool italicNames = false;
    /// Empty for the application's font.
    QString fontFamily{};
};

} // namespace chirpscope::ui
