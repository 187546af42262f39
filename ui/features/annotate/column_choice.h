#pragma once

class QMenu;

namespace chirpscope::ui {

class Commands;
class MainWindow;

/// Adds to `menu` a menu of the commands that choose the table's columns, and returns it.
QMenu* addColumnChoice(MainWindow& window, Commands& commands, QMenu* menu);

} // namespace chirpscope::ui
