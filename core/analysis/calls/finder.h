#pragma once

#include "core/analysis/calls/settings.h"
#include "core/analysis/tracks/settings.h"
#include "core/base/task.h"
#include "core/dsp/signal.h"

// The call finder is a multi-pitch tracker. It follows the fundamental (F0) of each whole call,
// with all its harmonics. To follow single sinusoids instead, use tracks/finder.h. The table in
// docs/calls.md compares the four ridge followers.
//
// 1. Sinusoidal analysis (sinusoids.h). Spectra are taken through Gaussian windows of 64 to 65,536
//    samples. Three bins give each peak's frequency, slope and level. Its weight is its height over
//    both the steady noise and the frame's own background, so clicks and gusts weigh little. Hum is
//    taken out first (hum.h). The frames are tied to the sound's own largest samples, so they do
//    not depend on where the file starts (tracks/frame_grid.h).
// 2. Harmonic summation (harmonic_summation.h). The salience of an F0 candidate sums the weights of
//    its partials. A partial after a missing one counts less, and peaks between the harmonics count
//    against the candidate, which settles the octave.
// 3. Viterbi tracking (viterbi_paths.h). Dynamic programming links the candidates through each
//    window's frames into paths. A two-state model cuts a path where it turns into diffuse echo,
//    which is as rough as noise and weaker than earlier sound there (echo_segmentation.h).
// 4. Matching pursuit (matching_pursuit.h). The paths of all windows compete. The best takes its
//    peaks from the others, which go on with what is left. That picks the window for each piece,
//    and finds further voices.
// 5. Joining (joining.h). Pieces are paired by frequency, slope and level across changes of window,
//    fades, crossings, and jumps of less than an octave that have no silence in them. Two contours
//    that bend together at a ratio such as 3:2 become one call (missing_fundamental.h).
// 6. Classification (classification.h). A weaker, later copy of a call is an echo. A sound 35 dB
//    under another, or 55 dB under one within 2 s, is an artefact.
// 7. Bursts (bursts.h, burst_calls.h). A short-window spectrogram shows where there is any
//    sound. A contour is cut where it runs through a silence (silences.h). Rough pieces that carry
//    a burst from end to end are chained into one call (chains.h). A burst that no tonal call
//    accounts for is a noisy call, and so is a train that never pauses (steady_trains.h).
// 8. F0 refinement (ends.h, f0_refinement.h). The unsure frames at each end are straightened. If a
//    call has three harmonics or more, their instantaneous frequencies correct its contour, through
//    a window of a few cycles.
//
// To separate a call, tracks/separation.h fits each harmonic as a track, together with the calls
// around it. A mask adds its noisy parts (tracks/call_mask.h).
//
// Sound is read in blocks of about 520,000 samples, or five minutes if that is less. Throughout
// this folder, a sigma is the standard deviation in time of a Gaussian window. docs/calls.md says
// which of its recordings the constants were tuned on, and which were kept aside.

namespace chirpscope {

/// Finds every sound within `time`, of any kind and confidence, as tracks with a voice. They
/// are numbered from 1 by their start. The sound is read block by block, and the result is the same
/// on any number of threads. Throws SettingError if the band does not suit the recording.
std::vector<Track> findSounds(const Signal& signal, Interval time, const CallSettings& settings,
                              const Task& task = {});

/// Finds the sounds that the settings show, numbered from 1.
std::vector<Track> findCalls(const Signal& signal, Interval time, const CallSettings& settings,
                             const Task& task = {});

/// Single tracks do not tell whose they are, so their callers are counted among these sounds: the
/// calls of any kind in the region and the band of `settings`.
std::vector<Track> soundsAmongTracks(const Signal& signal, const Region& region,
                                     const TrackSettings& settings, const Task& task = {});
/// Returns the least number of callers among those sounds. It is at least 1, because it is asked
/// only where a track was found.
int callersOfTracks(std::span<const Track> sounds);

struct VoicedTracks {
    std::vector<Track> tracks{};
    /// At least this many animals were calling.
    int callers = 0;
};

/// Finds tracks as findTracks() does, and takes their groups and harmonic numbers from the calls in
/// the same region.
VoicedTracks findVoicedTracks(const Signal& signal, const Region& region,
                              const TrackSettings& settings, const Task& task = {});

} // namespace chirpscope
