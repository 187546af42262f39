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
    /// Of the real cosine; full scale is 1.
    double amplitude = 0;
    /// The call's power over that of the local noise, both as seen through the window.
    double snrDb = 0;
    /// The standard deviation of the Gaussian window that measured this point.
    double sigmaS = 0;

    bool operator==(const TrackPoint&) const = default;
};

/// What the call finder takes a tonal sound for.
enum class SoundKind { Call, Echo, Hum, Click, Artefact };

/// What makes a track a whole call: its points are then those of the fundamental, heard or not,
/// with the amplitude and the SNR of all harmonics together.
struct Voice {
    /// The highest harmonic that its sound holds.
    int harmonics = 1;
    SoundKind kind = SoundKind::Call;
    /// From 0 to 1.
    double confidence = 1;
    /// UTF-8.
    std::string label{};

    bool operator==(const Voice&) const = default;
};

/// One tonal component, or one whole call, followed through time.
struct Track {
    /// From 1, unique within a recording.
    int id = 0;
    int channel = 1;
    /// The id of the lowest track of the same voice: its own, if it has no harmonics.
    int group = 0;
    /// Its frequency over the voice's fundamental.
    int harmonic = 1;
    /// At least two, in rising time.
    std::vector<TrackPoint> points{};
    std::optional<Voice> voice{};

    Interval time() const { return {points.front().timeS, points.back().timeS}; }

    bool operator==(const Track&) const = default;
};

/// Whether a table or a folder of sounds is of tracks or of whole calls.
enum class TrackLevel { Tracks, Calls };

} // namespace chirpscope
