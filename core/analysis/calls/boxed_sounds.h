#pragma once

#include "core/analysis/tracks/track.h"
#include "core/base/task.h"
#include "core/dsp/signal.h"

#include <span>

namespace chirpscope::calling {

/// A sound of the call finder, cut to the time of a box.
struct BoxedSound {
    Track track{};
    /// Whether the sound goes on well outside the box.
    bool isPassing = false;
    /// Whether its frequencies are about as loud at other times, in and around the box.
    bool isSteady = false;
    /// Whether it is an echo whose frequency wanders as that of noise does.
    bool isDiffuse = false;
};

/// Returns the tonal sounds of every kind that the call finder has in `box`, without those that
/// belong to the background. The likeliest main sound comes first, and the others follow in that
/// order.
std::vector<BoxedSound> boxedSounds(const Signal& signal, const Region& box, const Task& task);

/// Returns the share that `call` holds of the energy in `box` at and near its own frequencies.
double shareOfBox(const Signal& signal, const Region& box, const Track& call, const Task& task);

/// Returns the integral over time of the amplitude to the power `exponent`.
double amplitudeIntegral(std::span<const TrackPoint> points, double exponent);

/// Returns the RMS amplitude of a track, weighted by its energy so that faint ends do not lower it.
double loudnessOf(const Track& track);

/// From this confidence on, a sound is likelier to be a call than noise.
inline constexpr double sureConfidence = 0.5;

inline bool isSureCall(const Track& sound) {
    return sound.voice->kind == SoundKind::Call && sound.voice->confidence >= sureConfidence;
}

} // namespace chirpscope::calling
