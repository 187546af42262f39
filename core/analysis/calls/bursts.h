#pragma once

#include "core/analysis/calls/spectra.h"
#include "core/base/task.h"

#include <optional>

namespace chirpscope::calling {

/// A gap in one band, with much louder sound just before and just after it.
struct Silence {
    Region place;
    /// The power that is left in the band, noise included.
    double power = 0;
};

/// A stretch of sound that stands out from the noise and has no silence in it, whether it is tonal
/// or not. Powers are squared amplitudes of a cosine, as those of a contour's frames are.
struct Burst {
    struct Frame {
        double timeS = 0;
        /// The noise has been subtracted from it.
        double power = 0;
    };

    /// There is at least one, and they lie about `stepS` apart.
    std::vector<Frame> frames;
    double stepS = 0;
    /// The band that holds nearly all of its energy, and the frequency that halves that energy.
    Interval band;
    double centreHz = 0;
    /// How far its typical cell stands over the noise.
    double heightDb = 0;
    /// How far its strongest frequencies stand over the rest, once both are divided by the noise.
    /// A click, a gust and any other surge of the noise itself have little.
    double colourDb = 0;
    /// The gap that parts it from the sound before it, if that is close.
    std::optional<Silence> silence{};
    /// It never pauses, and was told from steady noise by its pulses.
    bool isSteady = false;

    Interval time() const {
        return Interval{frames.front().timeS, frames.back().timeS}.widened(stepS / 2);
    }
    /// The sum of the frames' powers.
    double sum() const;
    double peak() const;
};

/// Finds the bursts of a clip within `band`. They are the islands of a spectrogram that stand out
/// from its noise (removal/sound_mask.h), cut where their envelope has a deep valley.
std::vector<Burst> findBursts(const Clip& clip, Interval band, const Task& task);

/// Appends the bursts of the next block to those of the blocks before, and joins each that was cut
/// at the seam.
void appendBursts(std::vector<Burst>& bursts, std::vector<Burst> later, double seamS);

} // namespace chirpscope::calling
