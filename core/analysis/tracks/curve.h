#pragma once

#include "core/analysis/tracks/track.h"

#include <numbers>
#include <span>

namespace chirpscope {

/// Stands in for the amplitude of digital silence: -300 dB.
inline constexpr double silentAmplitude = 1e-15;

/// The standard deviation, in Hz, of the spectrum of a Gaussian window.
inline double windowWidthHz(double sigmaS) {
    return 1 / (2 * std::numbers::pi * sigmaS);
}

/// The point at `time` on the cubic through both frequencies and rates.
TrackPoint pointBetween(const TrackPoint& a, const TrackPoint& b, double time);

/// The point at `time` among `points`, which must not be empty. Past an end, the line goes on.
TrackPoint pointAt(std::span<const TrackPoint> points, double time);

/// The part of `points` within `time`, with a point made at each cut. Empty if there is none.
std::vector<TrackPoint> pointsWithin(std::span<const TrackPoint> points, Interval time);

/// Adds points after the last of `points` that lead smoothly to `next`, but not `next` itself.
void bridgeTo(std::vector<TrackPoint>& points, const TrackPoint& next);

/// The median of one member of `points`, which must not be empty.
double medianAlong(std::span<const TrackPoint> points, double TrackPoint::* member);

/// The median of the window over time. That over the points would favour a track's ends.
double usualSigmaS(const Track& track);

/// The smallest box around the points.
Region boxAround(std::span<const TrackPoint> points);

/// Puts `tracks` in order of their starts, and numbers them from 1, each as a group of its own.
void numberByStart(std::span<Track> tracks);

/// The pairs of indices of tracks that sound together, once each is `reach` windows longer.
std::vector<std::pair<std::size_t, std::size_t>> simultaneousPairs(std::span<const Track> tracks,
                                                                   double reach);

} // namespace chirpscope
