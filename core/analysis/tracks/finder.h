#pragma once

#include "core/analysis/tracks/settings.h"
#include "core/analysis/tracks/track.h"
#include "core/base/task.h"
#include "core/dsp/signal.h"

// The tracker follows single sinusoids, with their chirp rates, through crossings and closely
// enough to separate their sounds. To follow whole harmonic calls instead, use calls/finder.h. The
// table in docs/calls.md compares the four ridge followers.
//
// The method is that of B. Dugnol, C. Fernández, G. Galiano and J. Velasco, "Multi-chirp signal
// separation", BIOSIGNALS 2009. These are its steps, with what is added here:
//
// 1. Seeding (seeds.h). Seeds are maxima of spectrograms with windows a factor of four apart. The
//    noise floor is a low quantile over time and a median over nearby frequencies. It is raised
//    where a whole patch of the spectrogram is louder, as in a gust (noise_gain.h), and to the
//    level beside the track where that is higher. Seeds are not pruned by their tonal class,
//    because that gains nothing on synthetic calls, and loses 4 to 14% of the points on real ones.
// 2. Ridge following (ridge_follower.h). Each step predicts the frequency and rate, then climbs to
//    the maximum of the chirplet energy within the search window, off the grid (chirplet.h). The
//    published step rule is kept in units of the window: 0.2 sigma for steep chirps and 1 for flat
//    ones. The search window allows a Taylor remainder of M h²/2, where the paper prints M h²/6.
//    Sigma grows until changes of slope and level cost a little amplitude.
// 3. Successive cancellation. Each track is subtracted before the next is sought, so none is found
//    twice. Stretches whose level fluctuates as narrowband noise does are dropped (tonality.h).
// 4. Tracklet association (linking.h). Tracks are cut where they meet, and all ends are paired by
//    the smoothness of frequency, rate and level. That settles crossings, near misses and fades
//    alike. A call that disappears behind another is joined to one that comes out as loud, unless
//    it has a better partner.
// 5. Vold-Kalman filtering (vold_kalman.h). Each track is a carrier times a smooth complex
//    envelope, and the envelopes are fitted together by penalised least squares. The fit refines
//    every point (reestimation.h) and separates the sounds (separation.h). When up to eight tracks
//    are separated, the calls that cross them but have no track are found and fitted too.
// 6. Onsets and offsets (edges.h). Where a clear call starts or stops suddenly, the end is found
//    again with a window up to 20 times shorter. Points are closer together there.
//
// Sound is read in blocks of about 260,000 samples, which are joined where their tracks meet.
// Where there are several, the spectrograms' frames are tied to the sound (frame_grid.h), because a
// seed that moves by part of a hop can lead the follower along another path.
//
// Throughout this folder, a sigma is the standard deviation in time of a Gaussian window, a rate is
// a chirp rate in Hz/s unless it is the sample rate, and a bend is the change of that rate in a
// second.
//
// The paper misprints the phases of its three chirps; tests/tracks/scenes.cpp reconstructs them.

namespace chirpscope {

/// Finds the tracks within `region` and the settings' band, numbered from 1 by their start, with
/// their harmonics grouped. The sound is read block by block, and the result is the same on any
/// number of threads. Throws SettingError if the band or the window does not suit the recording.
std::vector<Track> findTracks(const Signal& signal, const Region& region,
                              const TrackSettings& settings, const Task& task = {});

/// Finds the track that passes closest to the middle of `spot`, and follows it to its ends within
/// `region`. The result is empty if none passes through the spot, even at lower thresholds.
std::optional<Track> traceTrack(const Signal& signal, const Region& region, const Region& spot,
                                const TrackSettings& settings, const Task& task = {});

/// Returns how far `track` passes from the middle of `spot`, on a scale where the spot's edge is 1.
double distanceTo(const Track& track, const Region& spot);

} // namespace chirpscope
