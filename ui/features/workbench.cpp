#include "ui/features/workbench.h"

#include "ui/features/features.h"

namespace chirpscope::ui {

Workbench::Workbench()
    : MainWindow([](MainWindow& window, Commands& commands) {
          addRecordings(window, commands);
          addLabelling(window, commands);
          addExchange(window, commands);
          addPlayback(window, commands);
          addTracks(window, commands);
          addElements(window, commands);
          addDetection(window, commands);
          addMeasure(window, commands);
          addBatch(window, commands);
          addReview(window, commands);
          addCompare(window, commands);
          addSummary(window, commands);
          addManual(window, commands);
      }) {}

} // namespace chirpscope::ui
