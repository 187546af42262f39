#pragma once

class QMenu;

namespace chirpscope::ui {

class Commands;
class MainWindow;

// Each feature is a folder of `ui` that adds its own commands, pages and layers to the window.
// Its objects are children of the commands, which go after the widgets and before the workspace.

void addRecordings(MainWindow& window, Commands& commands, QMenu* menu);
void addLabelling(MainWindow& window, Commands& commands, QMenu* menu);
void addReview(MainWindow& window, Commands& commands);
void addExchange(MainWindow& window, Commands& commands);
void addPlayback(MainWindow& window, Commands& commands);
void addTracks(MainWindow& window, Commands& commands);
void addDetection(MainWindow& window, Commands& commands);
void addBatch(MainWindow& window, Commands& commands);
void addManual(MainWindow& window, Commands& commands);

} // namespace chirpscope::ui
