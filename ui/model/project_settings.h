#pragma once

#include "core/document/project.h"
#include "ui/model/workspace.h"

namespace chirpscope::ui {

/// Puts the labels and settings into `project`. Groups that the window does not know stay there.
void storeSettings(Workspace& workspace, Project& project);
/// The reverse. A value that is not valid gets its default and a warning, which is returned.
QStringList restoreSettings(const Project& project, Workspace& workspace);

} // namespace chirpscope::ui
