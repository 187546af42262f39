#pragma once

#include "core/analysis/learn/excerpts.h"

// A segment has the edges of a hump at some arbitrary level, or those of a sliding window. The box
// of a candidate is therefore fitted to its sound afterwards. Each edge is where the envelope, or
// the spectrum, falls to a level between its top and the valley on that side, interpolated between
// rows. The slack that the user left around the examples' sounds is then added.

namespace chirpscope::learn {

/// Chooses the rule that best reproduces the boxes of the excerpts' examples.
EdgeRule fitEdgeRule(const std::vector<Excerpt>& excerpts, const FrontEnd& frontEnd);

/// Returns the box of the sound that `rough` roughly delimits.
Region withOwnEdges(const Region& rough, const BandFeatures& features, const FrontEnd& frontEnd,
                    const EdgeRule& rule);

} // namespace chirpscope::learn
