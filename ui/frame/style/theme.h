#pragma once

#include <QColor>
#include <QIcon>

#include <string>

namespace chirpscope::ui {

enum class Theme { Dark, Light };

/// The one that the user chose last; dark at first.
Theme savedTheme();
void saveTheme(Theme theme);

/// Sets the style and palette of the whole application. Widgets paint from the palette.
void applyTheme(Theme theme);

/// The icon that was drawn as resources/icons/<name>.svg. A black one takes the colour of the text.
QIcon icon(const QString& name);

/// Colours for marks on a spectrogram, chosen to stand out from its colour map.
struct MarkColours {
    QColor box;
    QColor selected;
    /// The lens, the cursor and text.
    QColor neutral;
    /// Behind text, and around lines.
    QColor shade;
    QColor highlight;
};
MarkColours markColours(const std::string& colourMap);

/// The colour of warnings, and of the second curve in a plot, on `palette`.
QColor amber(const QPalette& palette);

QColor withAlpha(QColor colour, int alpha);

/// A tooltip that wraps, and in which `text` stays text even if it looks like markup.
QString plainToolTip(const QString& text);

/// Text that was declared where there are no translation calls, such as a setting's title.
QString translated(const std::string& text, const char* context = "Declared");

inline QString qs(const std::string& text) {
    return QString::fromStdString(text);
}

} // namespace chirpscope::ui
