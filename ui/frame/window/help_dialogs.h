#pragma once

class QMainWindow;

namespace chirpscope::ui {

/// What the mouse does, and every key in the window's menus.
void showControls(QMainWindow& window);

void showAbout(QMainWindow& window);

} // namespace chirpscope::ui
