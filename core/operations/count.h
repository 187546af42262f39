#pragma once

#include "core/operations/recipe.h"
#include "core/reports/survey/summary.h"

namespace chirpscope {

struct Counts {
    Summary summary{};
    /// Why each recording that could not be read, and is not remembered, adds no time.
    QStringList failures{};
};

/// Counts the project's events by the keys of `--by`. Folders count from `root`, or else from the
/// deepest one that holds all the recordings. The window, which counts again after every edit,
/// keeps the recordings' headers and calls the last two steps, surveyOf() and summarise(), itself.
Counts countEvents(const Project& project, const Recipe& recipe, const QString& root,
                   const Task& task);

/// What a detector with this recipe has searched in a recording, for the counts to go by.
SearchRecord searchRecordOf(const Recipe& recipe, const QString& source, const QStringList& labels);

} // namespace chirpscope
