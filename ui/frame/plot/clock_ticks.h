#pragma once

#include "core/audio/recording.h"
#include "core/render/ticks.h"

namespace chirpscope::ui {

/// Ticks at round times of day, each by the clock of the file that it falls in. The first tick of
/// each day also has the date. Plain time ticks unless every file has a clock time.
Ticks clockTicks(const Recording& recording, Interval span, double pixels);

} // namespace chirpscope::ui
