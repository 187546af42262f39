#pragma once

#include "core/analysis/tracks/track.h"
#include "core/base/task.h"
#include "core/dsp/signal.h"

namespace chirpscope {

/// Finds the call with the most energy in `box`, cut to the box's time. Only the sound in the box
/// counts, so the fundamental can lie below the box only if the box holds two or more harmonics.
std::optional<Track> mainCallIn(const Signal& signal, const Region& box, const Task& task = {});

} // namespace chirpscope
