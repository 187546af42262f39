#pragma once

#include "core/analysis/tracks/track.h"
#include "core/base/task.h"
#include "core/dsp/signal.h"

#include <optional>
#include <span>

namespace chirpscope {

/// The part of `track` within `time`, if it has one.
std::optional<Track> trimmed(const Track& track, Interval time);

/// One track through all of `tracks`, under the id of the earliest. Gaps are bridged smoothly, and
/// two that overlap are cut where they are closest. Throws Error if one lies within another, or if
/// only some are calls.
Track joined(std::vector<Track> tracks);

/// The share of the points of `track` that lie on `other`.
double shareOn(const Track& track, const Track& other);

/// `found` without those that lie mostly on one of `known`.
std::vector<Track> withoutKnown(std::vector<Track> found, std::span<const Track> known);

/// Puts `stroke` in rising time, with one point for each moment.
void sortStroke(std::vector<TrackPoint>& stroke);

/// Points through `time`, half a sigma apart, on the straight lines of a sorted `stroke` of at
/// least two points. Each rate is the mean within `leverS` of its point.
std::vector<TrackPoint> pointsAlong(std::span<const TrackPoint> stroke, Interval time,
                                    double sigmaS, double leverS);

/// `track` with the times of `stroke` replaced by it, or reached by it. Of the stroke only times
/// and frequencies are read. Each new point is drawn to a ridge within `snapHz`, if there is one.
Track redrawn(const Signal& signal, const Track& track, std::vector<TrackPoint> stroke,
              double snapHz, const Task& task);

} // namespace chirpscope
