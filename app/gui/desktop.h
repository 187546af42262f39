#pragma once

#include "ui/frame/window/main_window.h"

namespace chirpscope::ui {

/// On Windows the program has no console, so help and errors go to the one that started it, if any.
void joinCallersConsole();

/// macOS hands over the files to open as events, not as arguments.
void openFilesFromTheDesktop(MainWindow& window);

} // namespace chirpscope::ui
