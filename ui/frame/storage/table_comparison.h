#pragma once

#include "ui/frame/storage/table_import.h"

namespace chirpscope::ui {

class MainWindow;

/// Someone else's events, on the recordings of the window's project.
struct SecondOpinion {
    Project events{};
    /// The author of most of them, or else the name of their table or folder.
    QString name{};
};

/// Gathers the events of the placed `tables`, and gives their warnings as a notice. Empty if none
/// of them is for the project's recordings.
std::optional<SecondOpinion> gatherToCompare(IncomingTables tables, MainWindow& window);

} // namespace chirpscope::ui
