#pragma once

class QString;

namespace chirpscope::ui {

class Commands;
class MainWindow;

// The parts of addLabelling().

void addClipboardCommands(MainWindow& window, Commands& commands);
void addColumnCommands(MainWindow& window, Commands& commands);
/// The filter, and the menus of the table.
void addTableTools(MainWindow& window, Commands& commands);

/// Whether the table has a column of that key, which a new one of the user's may not take.
bool isReservedHeading(MainWindow& window, const QString& name);
void editLabelList(MainWindow& window);
void editAttributes(MainWindow& window);
/// Asks for a value and gives it to every selected event. `notes` starts at that column.
void editSelectedEvents(MainWindow& window, bool notes);

} // namespace chirpscope::ui
