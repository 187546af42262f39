#pragma once

#include "core/analysis/calls/burst_cells.h"
#include "core/analysis/calls/bursts.h"

namespace chirpscope::calling {

/// Finds the trains within `searched` that never pause, such as a cicada's. They pass for the noise
/// itself, so they make no islands. But their band stands out from the noise beside it, and its
/// envelope is periodic, which that of a band of noise is not.
std::vector<Burst> steadyTrainsIn(const BurstCells& cells, IndexRange searched);

} // namespace chirpscope::calling
