#pragma once

#include "core/analysis/calls/contour.h"

namespace chirpscope::calling {

/// Takes the hooks off both ends of a contour. A window that hangs over the edge of a sound reads
/// a false frequency and slope, and so does one in which the sound has all but faded. Such frames
/// are moved onto the curve that the surer frames beside them follow. A turn that is too wide to be
/// such an error stays.
void straightenEnds(std::span<ContourFrame> frames);

} // namespace chirpscope::calling
