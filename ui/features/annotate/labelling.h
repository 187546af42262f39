#pragma once

class QMenu;

namespace chirpscope::ui {

class Commands;
class MainWindow;

// The parts of addLabelling().

void addClipboardCommands(MainWindow& window, Commands& commands);
/// The filter, and the commands on columns.
void addTableTools(MainWindow& window, Commands& commands, QMenu* menu);

void editLabelList(MainWindow& window);
/// Asks for a value and gives it to every selected event. `notes` starts at that column.
void editSelectedEvents(MainWindow& window, bool notes);

} // namespace chirpscope::ui
