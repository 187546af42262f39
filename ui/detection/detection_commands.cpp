#include "ui/window/features.h"

namespace chirpscope::ui {

void addDetection(MainWindow& /*window*/, Commands& /*commands*/) {}

} // namespace chirpscope::ui
