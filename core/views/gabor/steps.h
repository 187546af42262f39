#pragma once

#include "core/views/gabor/window_path.h"

/// Questions about a run of steps of a path. Runs must not be empty.
namespace chirpscope::gabor {

using Steps = std::span<const Step>;

/// The steps that overlap `span`, which must lie within the path and have a size. Those that
/// only graze it are left out, so that a boundary may be rounded on its way through a setting.
Steps stepsIn(const WindowPath& path, Interval span);

/// The mean time and window within `span`, weighted by score, or by duration if all is silent.
Knot meanWindow(Steps steps, Interval span);

/// Chirped windows worth trying on the run as a whole: those that gathered the most score, each
/// also at a half and a quarter of its length.
std::vector<Shape> favouriteWindows(Steps steps);

/// The leading steps of `rest`, up to where their sound has faded; none if it starts in silence.
Steps callAtFront(Steps rest);

/// Whether `steps`, a part of `path`, hold a call of one rate that tapers at both ends and touches
/// no other.
bool isLoneSweep(const WindowPath& path, Steps steps);

} // namespace chirpscope::gabor
