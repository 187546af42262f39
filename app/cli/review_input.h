#pragma once

#include "app/cli/tables.h"

// What `events`, `sample`, `thresholds` and `agree` read.
namespace chirpscope::cli {

/// The rows of all tables in and below `folder`, as one table. Each row names its recording by its
/// path from there. One that names none takes the name of its table.
ChosenEvents eventsOfFolder(const QString& folder, const Arguments& arguments, Console& console,
                            Verdicts verdicts);

/// A project as it is, or one made of a table or of a folder of tables, with all verdicts.
Project reviewedProject(const QString& path, const Arguments& arguments, Console& console);

} // namespace chirpscope::cli
