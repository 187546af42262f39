#pragma once

#include "core/analysis/tracks/settings.h"
#include "core/analysis/tracks/track.h"
#include "core/base/task.h"
#include "core/dsp/signal.h"

namespace chirpscope {

/// The tracks within `region` and the settings' band, numbered from 1 by their start, with their
/// harmonics grouped. The sound is read block by block, and the result is the same on any number
/// of threads. Throws SettingError if the band or the window does not suit the recording.
std::vector<Track> findTracks(const Signal& signal, const Region& region,
                              const TrackSettings& settings, const Task& task = {});

/// The track that passes closest to the middle of `spot`, followed to its ends within `region`.
/// Empty if none passes through the spot, even at a lower threshold.
std::optional<Track> traceTrack(const Signal& signal, const Region& region, const Region& spot,
                                const TrackSettings& settings, const Task& task = {});

/// How far `track` passes from the middle of `spot`, where 1 is its edge.
double distanceTo(const Track& track, const Region& spot);

} // namespace chirpscope
