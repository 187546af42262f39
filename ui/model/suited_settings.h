#pragma once

#include "core/base/setting.h"

#include <QString>

namespace chirpscope::ui {

class Workspace;

/// Measurement settings that suit the project's events better than the present ones, at the sample
/// rate of what is shown. Empty if there are none.
std::optional<Settings> suitedSettings(const Workspace& workspace);

/// Sets them, if there are any, and says what they are.
void useSuitedSettings(Workspace& workspace);

} // namespace chirpscope::ui
