#pragma once

#include "core/analysis/tracks/track.h"

// These are frequencies that are read from the shape and the energy of a track. docs/contours.md
// defines them for users. A track's energy is the integral of its squared amplitude. In a track
// that has none, such as one drawn over silence, every moment counts the same.

namespace chirpscope {

/// Returns the frequency at the time that has the share `fraction` of the track's energy before it.
double frequencyAtEnergyTime(const Track& track, double fraction);

/// Returns the frequency that has the share `fraction` of the track's energy below it.
double frequencyPercentile(const Track& track, double fraction);

/// Returns the frequency at the end of the track's flattest part.
double characteristicFrequency(const Track& track);

/// Returns the frequency at which a steep sweep turns into the flattest part, if there is such a
/// sweep. It may fall or rise.
std::optional<double> kneeFrequency(const Track& track);

/// Counts the changes between rising and falling. Between two of them the frequency must move by
/// more than `leastShare` of itself, and by more than noise or an echo could move it.
int turnsOf(const Track& track, double leastShare);

} // namespace chirpscope
