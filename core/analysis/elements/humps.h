#pragma once

#include "core/analysis/elements/band_powers.h"

namespace chirpscope::splitting {

/// A local maximum of a level in dB.
struct Hump {
    std::ptrdiff_t top = 0;
    /// Its prominence: the least that the level falls on the way to any higher hump. The highest
    /// has the whole range of the level.
    double depthDb = 0;
};

/// Those that are deeper than `leastDb`, in order of time. Either end of the level can be one.
/// Depth counts only down to `floorDb`.
std::vector<Hump> humpsOf(const Series& level, double floorDb, double leastDb);

/// The middle of a hump's upper part, in steps. Its top would wander on a flat note.
double middleOf(const Series& level, const Hump& hump, double thresholdDb);

/// Takes the humps that are deeper than about `thresholdDb`. Where they keep a rhythm, it also
/// takes shallower ones on the beat, and leaves out deeper ones off the beat.
std::vector<Hump> chainOf(const Series& level, std::span<const Hump> humps, double thresholdDb);

/// The lowest point between each hump and the next.
std::vector<std::ptrdiff_t> valleysBetween(const Series& level, std::span<const Hump> humps);

} // namespace chirpscope::splitting
