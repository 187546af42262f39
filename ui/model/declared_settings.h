#pragma once

#include "core/base/setting.h"
#include "ui/model/observed.h"

namespace chirpscope::ui {

/// Says what `values` may hold, so that a project's can be checked and put back into it. A
/// SettingsForm does this for itself; anything that has no form from the start must call it.
void declareSettings(Observed<Settings>& values, const SettingList& declared);
SettingList declaredSettings(const Observed<Settings>& values);

} // namespace chirpscope::ui
