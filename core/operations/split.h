#pragma once

#include "core/operations/recipe.h"
#include "core/operations/run.h"

namespace chirpscope {

extern const Setting finenessSetting;

/// Puts the elements of each event into its part, in the place of the events. Their ids follow the
/// highest of the recording. With the option `--with-parents`, each event stays, before its
/// elements. An event whose elements are among the events is not split again, but they are.
void split(const Project& project, const Recipe& recipe, const Run& run, const Task& task);

} // namespace chirpscope
