#pragma once

#include "core/views/superres/block.h"
#include "core/views/view_method.h"

namespace chirpscope::superres {

namespace setting {
extern const Setting show;
extern const Setting shortWindow;
extern const Setting longWindow;
extern const Setting step;
extern const Setting components;
extern const Setting iterations;
extern const Setting solver;
extern const Setting seed;
} // namespace setting

SettingList allSettings();

/// Whether the settings ask for the smooth estimate rather than the published one.
bool wantsSmooth(const Settings& settings);

/// The windows and step that the request sets, with the others chosen from its signal. Throws
/// SettingError if they cannot work together, and Error if the region is too short for them.
Windows resolveWindows(const ViewRequest& request, const Task& task);

FitOptions resolveOptions(const Settings& settings);

} // namespace chirpscope::superres
