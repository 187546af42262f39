#pragma once

#include "core/analysis/calls/settings.h"
#include "core/base/task.h"
#include "core/dsp/signal.h"

namespace chirpscope {

// What a user does to one call by pointing at it.

/// As distanceTo(), for the nearest harmonic of a call, or for a bare track itself.
double distanceToSound(const Track& track, const Region& spot);

/// Whether `track`, or a harmonic of it, could lie in `band`.
bool reachesInto(const Track& track, Interval band);

/// The call with a harmonic through `spot`, followed to its ends. If the settings would hide it, it
/// is made a sure call, since someone has seen it.
std::optional<Track> traceCall(const Signal& signal, const Region& spot,
                               const CallSettings& settings, const Task& task = {});

/// A call whose fundamental follows `stroke`, of which only times and frequencies are read. With
/// `snapHz` it is drawn to a ridge within that. Empty if the stroke covers no time.
std::optional<Track> drawnCall(const Signal& signal, std::vector<TrackPoint> stroke,
                               std::optional<double> snapHz, const Task& task = {});

/// `call` with its fundamental times `factor`, and its harmonics, amplitudes and SNRs measured
/// anew. Throws Error if that passes the recording's highest frequency.
Track remeasured(const Signal& signal, Track call, double factor, const Task& task = {});

} // namespace chirpscope
