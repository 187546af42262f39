#pragma once

#include "ui/model/project_model.h"

#include <random>

namespace chirpscope::test {

/// Makes one edit of any kind that the window offers, to what `project` shows.
void editAtRandom(ui::Workspace& workspace, ui::ProjectModel& project, std::mt19937& random);

} // namespace chirpscope::test
