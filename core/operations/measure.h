#pragma once

#include "core/operations/recipe.h"
#include "core/operations/run.h"

namespace chirpscope {

/// The columns of the values in each part that measure() makes.
std::vector<ValueColumn> measuredColumns(const Recipe& recipe);

/// Measures each event. One that runs past the end of its recording goes on into the next. Gaps and
/// intervals count among all the recording's events, whichever of them the run takes, but for
/// candidates under the project's thresholds. With the option `--vectors`, each event also gets a
/// line of JSON.
void measure(const Project& project, const Recipe& recipe, const Run& run, const Task& task);

} // namespace chirpscope
