#pragma once

#include "ui/frame/window/main_window.h"

namespace chirpscope::ui {

/// The window with every feature in it.
class Workbench : public MainWindow {
public:
    Workbench();
};

} // namespace chirpscope::ui
