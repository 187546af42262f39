#pragma once

#include "core/analysis/tracks/track.h"
#include "core/base/task.h"
#include "core/dsp/signal.h"

#include <optional>

namespace chirpscope {

/// The part of `track` within `time`, if it has one.
std::optional<Track> trimmed(const Track& track, Interval time);

/// One track through all of `tracks`, under the id of the earliest. Gaps are bridged smoothly, and
/// two that overlap are cut where they are closest. Throws Error if one lies within another.
Track joined(std::vector<Track> tracks);

/// `track` with the times of `stroke` replaced by it, or reached by it. Of the stroke only times
/// and frequencies are read. Each new point is drawn to a ridge within `snapHz`, if there is one.
Track redrawn(const Signal& signal, const Track& track, std::vector<TrackPoint> stroke,
              double snapHz, const Task& task);

} // namespace chirpscope
