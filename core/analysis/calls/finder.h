#pragma once

#include "core/analysis/calls/settings.h"
#include "core/analysis/tracks/settings.h"
#include "core/base/task.h"
#include "core/dsp/signal.h"

// The call finder:
//
// 1. Sinusoids. Spectra are taken through Gaussian windows of 64 to 65,536 samples. Three bins
//    give each peak's frequency, slope and level. Its weight is its height over both the steady
//    noise and the frame's own background, so clicks and gusts weigh little. Hum is taken out
//    first.
// 2. Combs. A fundamental scores the weights of all its harmonics. A harmonic after a missing one
//    counts less, and peaks between the harmonics count against it, which settles the octave.
// 3. Paths. Dynamic programming follows combs through each window's frames. A two-state model cuts
//    the paths where they turn into diffuse echo: rough as noise, and weaker than what sounded
//    there before.
// 4. Pursuit. The paths of all windows compete. The best takes its peaks from the others, which go
//    on with what is left. That picks the window for each piece, and finds further voices.
// 5. Joining. Pieces are paired by frequency, slope and level across changes of window, fades,
//    crossings, and jumps of less than an octave that have no silence in them. Two that bend
//    together at a ratio such as 3:2 become one call, under their missing fundamental.
// 6. Kinds. A weaker, later copy of a call is an echo. A sound 35 dB under another, or 55 dB under
//    one within 2 s, is an artefact.
// 7. Refining. With three harmonics or more, their phases along the contour correct it, through a
//    window of a few cycles.
// 8. Separation fits every harmonic as a track, together with the calls around it.
//
// Sound is read in blocks of about 520,000 samples, or five minutes if that is less.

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
