#pragma once

#include "core/dsp/grid.h"

#include <span>
#include <vector>

namespace chirpscope {

/// A frame that holds a sound.
struct LoudFrame {
    std::int64_t frame;
    float levelDb;
    /// The outermost bins that hold the sound.
    std::int32_t lowBin;
    std::int32_t highBin;
};

/// Where one sound ends and the next begins.
struct CutRule {
    /// In frames, from one frame of a sound to its next.
    std::int64_t longestStep;
    /// A sound ends this far below its own peak.
    float depthDb;

    /// Joins what is less than `gapS` apart on `times`.
    static CutRule of(const Grid& times, double gapS, double depthDb);
};

/// The sounds in `run`, which is in order of frame, as parts of it. From the loudest frame down,
/// each free one starts a sound, unless no dip of half the depth parts it from a louder sound: then
/// it is that sound's echo, and is dropped.
std::vector<std::span<const LoudFrame>> cutIntoSounds(std::span<const LoudFrame> run, CutRule rule);

/// The time and the band of a sound. The band is that of its frames within `depthDb` of its peak,
/// less the share `strays` of them at each edge, which a click or another sound may have widened.
Region boxOfSound(std::span<const LoudFrame> sound, const Grid& times, const Grid& frequencies,
                  float depthDb, double strays);

} // namespace chirpscope
