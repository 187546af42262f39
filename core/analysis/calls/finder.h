#pragma once

#include "core/analysis/calls/settings.h"
#include "core/analysis/tracks/settings.h"
#include "core/base/task.h"
#include "core/dsp/signal.h"

namespace chirpscope {

/// Every tonal sound within `time`, of any kind and confidence, as tracks with a voice. They are
/// numbered from 1 by their start. The sound is read block by block, and the result is the same on
/// any number of threads. Throws SettingError if the band does not suit the recording.
std::vector<Track> findSounds(const Signal& signal, Interval time, const CallSettings& settings,
                              const Task& task = {});

/// Those that the settings show, numbered from 1.
std::vector<Track> findCalls(const Signal& signal, Interval time, const CallSettings& settings,
                             const Task& task = {});

/// The call with the most energy in `box`, cut to its time. Only the sound in the box counts, so
/// the fundamental lies below the box only if that holds two or more of its harmonics.
std::optional<Track> mainCallIn(const Signal& signal, const Region& box, const Task& task = {});

struct VoicedTracks {
    std::vector<Track> tracks{};
    /// The least number of callers.
    int callers = 0;
};

/// As findTracks(), with the groups and the harmonic numbers that the calls there give them.
VoicedTracks findVoicedTracks(const Signal& signal, const Region& region,
                              const TrackSettings& settings, const Task& task = {});

} // namespace chirpscope
