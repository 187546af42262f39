#pragma once

#include "core/analysis/calls/settings.h"
#include "core/base/task.h"
#include "core/dsp/signal.h"

namespace chirpscope {

// These functions trace, draw and correct the one call that a user points at.

/// Returns distanceTo() for the nearest harmonic of a call, or for the track itself if it has no
/// voice.
double distanceToSound(const Track& track, const Region& spot);

/// Returns whether `track`, or a harmonic of it, could lie in `band`.
bool reachesInto(const Track& track, Interval band);

/// Finds the call with a harmonic through `spot`, and follows it to its ends. If the settings would
/// hide it, it becomes a call of full confidence, because the user has seen it.
std::optional<Track> traceCall(const Signal& signal, const Region& spot,
                               const CallSettings& settings, const Task& task = {});

/// Makes a call whose fundamental follows the times and frequencies of `stroke`. If `snapHz` is
/// given, the call snaps to a ridge within that distance. The result is empty if the stroke covers
/// no time.
std::optional<Track> drawnCall(const Signal& signal, std::vector<TrackPoint> stroke,
                               std::optional<double> snapHz, const Task& task = {});

/// Returns `call` with its fundamental multiplied by `factor`, and its harmonics, amplitudes and
/// SNRs measured again. Throws Error if the fundamental would pass the recording's highest
/// frequency, or if a noisy call is to be moved.
Track remeasured(const Signal& signal, Track call, double factor, const Task& task = {});

} // namespace chirpscope
