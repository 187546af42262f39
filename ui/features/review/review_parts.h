#pragma once

namespace chirpscope::ui {

class Commands;
class MainWindow;

// The parts of this feature that have a file of their own.

void addRejectedPage(MainWindow& window, Commands& commands);
void addPrecisionPage(MainWindow& window, Commands& commands);
void addAgreementPage(MainWindow& window, Commands& commands);
void addVerdictCommands(MainWindow& window, Commands& commands);

} // namespace chirpscope::ui
