#pragma once

#include "core/analysis/tracks/track.h"
#include "core/base/task.h"
#include "core/dsp/signal.h"

namespace chirpscope::tracking {

/// A sound that is silent but for one stretch.
struct Stem {
    std::int64_t first = 0;
    std::vector<float> samples{};

    /// Adds `gain` times the sound to `out`, which starts at sample `from`.
    void addTo(std::int64_t from, std::span<float> out, float gain = 1) const;
};

/// What a call's sound is made from.
struct StemSources {
    /// The recording, without the fitted harmonics of the other calls.
    const Signal& mixture;
    /// The call's own fitted harmonics. They are silent if it is noisy.
    const Signal& harmonics;
    /// The other calls whose sounds may lie at its time.
    std::span<const Track* const> rivals;
};

/// Returns the time within which a call's sound is sought. A tonal call may begin and end with
/// unvoiced sound, which its track does not cover.
Interval stemReachOf(const Track& call);

/// Returns the sound of `call`, by Wiener masks on a short-time Fourier transform. One mask turns
/// the fitted harmonics down where they hold only noise. The other adds what stands over the noise
/// near the harmonics, or in a noisy call's band, unless it lies nearer to a rival. The noise is
/// that before and after the call. The sound fades in and out just outside the call's time.
Stem stemOf(const Track& call, const StemSources& sources, const Task& task);

} // namespace chirpscope::tracking
