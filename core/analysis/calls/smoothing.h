#pragma once

#include "core/analysis/calls/contour.h"

namespace chirpscope::calling {

/// Takes the jitter out of the frequencies of a rough piece, by a moving mean that reaches at least
/// `leastReachS` to each side. It reaches further if that still follows the piece's modulation.
void smoothFrequencies(std::span<ContourFrame> frames, double leastReachS);

} // namespace chirpscope::calling
