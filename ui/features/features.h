#pragma once

namespace chirpscope::ui {

class Commands;
class MainWindow;

// Each feature is a folder here that adds its own commands, pages and layers to the window, and
// includes no other. Its objects are children of the commands, which go after the widgets and
// before the workspace. `Workbench` calls these in this order, since a feature may use the
// commands of those before it.

void addRecordings(MainWindow& window, Commands& commands);
void addLabelling(MainWindow& window, Commands& commands);
void addExchange(MainWindow& window, Commands& commands);
void addPlayback(MainWindow& window, Commands& commands);
void addTracks(MainWindow& window, Commands& commands);
void addElements(MainWindow& window, Commands& commands);
void addDetection(MainWindow& window, Commands& commands);
void addMeasure(MainWindow& window, Commands& commands);
void addBatch(MainWindow& window, Commands& commands);
void addReview(MainWindow& window, Commands& commands);
void addCompare(MainWindow& window, Commands& commands);
void addSummary(MainWindow& window, Commands& commands);
void addManual(MainWindow& window, Commands& commands);

} // namespace chirpscope::ui
