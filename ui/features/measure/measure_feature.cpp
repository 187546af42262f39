#include "ui/features/features.h"
#include "ui/features/measure/measurement_panel.h"
#include "ui/frame/window/main_window.h"

namespace chirpscope::ui {

void addMeasure(MainWindow& window, Commands& /*commands*/) {
    window.setMeasurePage(new MeasurementPanel(window.workspace()));
}

} // namespace chirpscope::ui
