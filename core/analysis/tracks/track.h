#pragma once

#include "core/base/region.h"

#include <optional>
#include <string>
#include <vector>

namespace chirpscope {

struct TrackPoint {
    double timeS = 0;
    double freqHz = 0;
    double rateHzPerS = 0;
    /// The amplitude of the real cosine, where full scale is 1.
    double amplitude = 0;
    /// The call's power over that of the local noise, both as seen through the window.
    double snrDb = 0;
    /// The standard deviation of the Gaussian window that measured this point.
    double sigmaS = 0;

    bool operator==(const TrackPoint&) const = default;
};

/// What the call finder takes a sound for.
enum class SoundKind { Call, Echo, Hum, Click, Artefact };

/// A track with a voice is a whole call. Its points are those of the fundamental, even if that is
/// missing from the sound, and they have the amplitude and the SNR of all harmonics together.
struct Voice {
    /// The number of the highest harmonic in the call's sound.
    int harmonics = 1;
    SoundKind kind = SoundKind::Call;
    /// The confidence runs from 0 to 1. It ranks calls, and is not a probability.
    double confidence = 1;
    /// The label is in UTF-8.
    std::string label{};
    /// Only a noisy call has this: the band of its sound. Such a call has no fundamental. Its
    /// points give its time and its amplitude, and lie at its centre frequency.
    std::optional<Interval> noisyBand{};

    bool operator==(const Voice&) const = default;
};

/// One tonal component, or one whole call, followed through time.
struct Track {
    /// Ids start at 1, and are unique within a recording.
    int id = 0;
    int channel = 1;
    /// The id of the lowest track of the same voice. A track without harmonics has its own id here.
    int group = 0;
    /// The ratio of the track's frequency to the voice's fundamental.
    int harmonic = 1;
    /// There are at least two points, in order of time.
    std::vector<TrackPoint> points{};
    std::optional<Voice> voice{};
    /// Whether a person has drawn or corrected it.
    bool edited = false;

    Interval time() const { return {points.front().timeS, points.back().timeS}; }
    bool isNoisy() const { return voice && voice->noisyBand; }

    bool operator==(const Track&) const = default;
};

/// Whether a table or a folder of sounds is of tracks or of whole calls.
enum class TrackLevel { Tracks, Calls };

} // namespace chirpscope
