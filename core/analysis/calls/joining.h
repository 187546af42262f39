#pragma once

#include "core/analysis/calls/contour.h"

namespace chirpscope::calling {

/// Joins the pieces of each call: where the window changed, and across jumps, fades and crossings.
std::vector<Contour> joinPieces(std::vector<Contour> pieces);

/// Drops each contour that is a harmonic of another, or what a window left of it. That other is
/// told of the harmonic.
void absorbHarmonics(std::vector<Contour>& contours);

} // namespace chirpscope::calling
