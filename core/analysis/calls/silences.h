#pragma once

#include "core/analysis/calls/bursts.h"
#include "core/analysis/calls/contour.h"
#include "core/analysis/calls/sinusoids.h"

namespace chirpscope::calling {

// A tone cannot be louder than all the sound in its band. So whatever claims to run loudly through
// a silence is really two notes, which a long window or the joining has drawn as one.

/// Marks as taken the peaks that `layer` makes of the sounds on both sides of a silence together.
void takeAcrossSilences(Layer& layer, std::span<const Burst> bursts);

/// Cuts each contour at the silences that it runs through.
std::vector<Contour> cutAtSilences(std::vector<Contour> contours, std::span<const Burst> bursts);

} // namespace chirpscope::calling
