#pragma once

#include "core/analysis/elements/envelope.h"
#include "core/analysis/elements/humps.h"

namespace chirpscope::splitting {

/// Where the sound of each hump begins and ends. The `humps` are on `scales[scale]`, which cover
/// `bounds`, and `whole` is BandPowers::whole. The results lie in `bounds`, in order and apart.
std::vector<Interval> edgesOf(std::span<const Hump> humps, std::span<const Scale> scales,
                              std::size_t scale, const Series& whole, Interval bounds);

/// The extent of all that `scales` hold, taken as one sound. It is `bounds` if nothing stands out.
Interval edgesOfOne(std::span<const Scale> scales, const Series& whole, Interval bounds);

/// How far the level rises over its lowest, beyond what chance would give, at the best scale.
double contrastDb(std::span<const Scale> scales);

} // namespace chirpscope::splitting
