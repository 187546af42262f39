#pragma once

#include <QString>

namespace chirpscope::ui {

/// Where presets are kept, and where unsaved work is. These are the system's usual places, unless
/// XDG_CONFIG_HOME or XDG_DATA_HOME names another, which holds on every system.
QString configFolder();
QString dataFolder();

/// The pattern from which QTemporaryDir makes the demo's folder, and whether a path lies in one.
QString demoFolderPattern();
bool isInDemoFolder(const QString& path);

} // namespace chirpscope::ui
