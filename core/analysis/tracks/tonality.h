#pragma once

#include "core/analysis/tracks/excerpt.h"
#include "core/analysis/tracks/track.h"

namespace chirpscope::tracking {

/// A short enough window takes any band of noise, such as an echo, for a wandering tone. What gives
/// it away is that its level flutters. This marks the points where it does, unless they are a loud
/// note, a wide sweep or a very narrow band. `snrs` are power ratios to the steady noise.
std::vector<bool> noiseLike(std::span<const TrackPoint> points, std::span<const double> snrs,
                            double shiftHz);

/// Whether a track is too short and flat to vouch for itself, and is not much louder than what
/// comes before and after it at the same frequency: a chance maximum in a passing noise.
bool isPartOfNoise(const Excerpt& excerpt, const Track& track);

} // namespace chirpscope::tracking
