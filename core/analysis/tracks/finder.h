#pragma once

#include "core/analysis/tracks/settings.h"
#include "core/analysis/tracks/track.h"
#include "core/base/task.h"
#include "core/dsp/signal.h"

// The tracker, with what it adds to Dugnol and others (2009):
//
// 1. Seeds are maxima of spectrograms with windows a factor of four apart. Noise is a low quantile
//    over time and a median over nearby frequencies. It is raised where a whole patch of the
//    spectrogram swells, as in a gust, and to the level beside the track where that is higher.
//    Seeds are not pruned by their tonal class: that gains nothing on synthetic calls, and loses 4
//    to 14% of the points on real ones.
// 2. Following. Each step predicts frequency and rate, then climbs to the maximum of the chirplet
//    energy within the search window, off the grid. The published step rule is kept in units of
//    the window: 0.2 sigma for steep chirps and 1 for flat ones. The window's remainder is M h²/2;
//    the paper prints M h²/6. Sigma grows until bends and swells cost a little amplitude.
// 3. No duplicates. Each track is subtracted before the next is sought. Stretches whose level
//    flutters as a band of noise does are dropped.
// 4. Relinking. Tracks are cut where they meet, and all ends are paired by the smoothness of
//    frequency, rate and level. That settles crossings, near misses and fades alike. Failing a
//    better partner, a call that goes behind another is joined to one that comes out as loud.
// 5. Separation. Each track is a carrier times a smooth complex envelope, and the envelopes are
//    fitted together by penalised least squares. The same fit refines every point. For up to eight
//    tracks, calls that cross them but have no track are found and fitted too.
// 6. Edges. Where a clear call starts or stops suddenly, the end is found again with a window up
//    to 20 times shorter. Points are closer together there.
//
// Sound is read in blocks of about 260,000 samples, which are joined where their tracks meet.
//
// The paper misprints the phases of its three chirps; tests/tracks/scenes.cpp reconstructs them.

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
