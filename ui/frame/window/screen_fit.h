#pragma once

#include <array>

class QWidget;

// How large the window and its text are.
namespace chirpscope::ui {

inline constexpr std::array textSizePercents{80, 90, 100, 110, 125, 150};

/// One of those. It can be read before there is an application, once that has its names.
int savedTextSize();
void saveTextSize(int percent);

/// Shrinks and moves `window` until it lies within its screen, with room for a title bar.
void keepOnScreen(QWidget& window);

} // namespace chirpscope::ui
