#pragma once

#include "core/analysis/tracks/track.h"

#include <numbers>
#include <span>

namespace chirpscope {

/// This amplitude, -300 dB, stands in for digital silence.
inline constexpr double silentAmplitude = 1e-15;

/// Returns the standard deviation, in Hz, of the spectrum of a Gaussian window. Comments call this
/// the window's width.
inline double windowWidthHz(double sigmaS) {
    return 1 / (2 * std::numbers::pi * sigmaS);
}

/// Interpolates between two points. The frequency follows the cubic Hermite spline through their
/// frequencies and rates, and the other members are linear.
TrackPoint pointBetween(const TrackPoint& a, const TrackPoint& b, double time);

/// Interpolates `points`, which must not be empty. Beyond an end, the frequency is extrapolated
/// along a straight line.
TrackPoint pointAt(std::span<const TrackPoint> points, double time);

/// Interpolates the frequency along straight lines, which stay between the lowest and the highest
/// point whatever the points' rates are. There must be at least two points.
double straightHzAt(std::span<const TrackPoint> points, double time);

/// Returns the part of `points` within `time`, with a new point at each cut. The result is empty if
/// they do not overlap.
std::vector<TrackPoint> pointsWithin(std::span<const TrackPoint> points, Interval time);

/// Adds points after the last of `points` that lead smoothly to `next`, but not `next` itself.
void bridgeTo(std::vector<TrackPoint>& points, const TrackPoint& next);

/// Returns the median of one member of `points`, which must not be empty.
double medianAlong(std::span<const TrackPoint> points, double TrackPoint::* member);

/// Returns the median of the window's sigma over time. A median over the points would favour the
/// track's ends, where they are denser.
double usualSigmaS(const Track& track);

/// Returns the smallest box around the points.
Region boxAround(std::span<const TrackPoint> points);

/// Puts `tracks` in order of their starts, and numbers them from 1, each as a group of its own.
void numberByStart(std::span<Track> tracks);

/// Returns the pairs of indices of tracks that overlap in time, once each is extended by `reach`
/// sigmas at both ends.
std::vector<std::pair<std::size_t, std::size_t>> simultaneousPairs(std::span<const Track> tracks,
                                                                   double reach);

} // namespace chirpscope
