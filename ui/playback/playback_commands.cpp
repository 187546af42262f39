#include "ui/window/features.h"

namespace chirpscope::ui {

void addPlayback(MainWindow& /*window*/, Commands& /*commands*/) {}

} // namespace chirpscope::ui
