#include "ui/window/features.h"

namespace chirpscope::ui {

void addTracks(MainWindow& /*window*/, Commands& /*commands*/) {}

} // namespace chirpscope::ui
