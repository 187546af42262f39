#pragma once

#include "core/analysis/calls/bursts.h"
#include "core/analysis/calls/contour.h"
#include "core/analysis/calls/spectra.h"
#include "core/base/task.h"

namespace chirpscope::calling {

/// Finds the pieces of calls in a clip, and its hum. Only sound within `band` counts, and only
/// fundamentals within `pitch`. No piece runs loudly through the silence before one of `bursts`.
///
/// The paths through windows of every length compete. The best takes its sinusoids from all the
/// others, which are ranked again by what is left. This is the greedy scheme of S. Mallat and Z.
/// Zhang, "Matching pursuits with time-frequency dictionaries", IEEE Transactions on Signal
/// Processing, 1993. Here the atoms are whole paths, and their peaks are marked as taken instead of
/// being subtracted from the sound.
std::vector<Contour> matchingPursuit(const Clip& clip, Interval band, Interval pitch,
                                     std::span<const Burst> bursts, const Task& task);

} // namespace chirpscope::calling
