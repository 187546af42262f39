#pragma once

#include "core/analysis/learn/strip.h"

namespace chirpscope::learn {

/// Rows of a strip that may be one call.
struct Cut {
    IndexRange rows;
    /// Whether it is a window of the examples' length, rather than a hump of some curve.
    bool isSlid = false;
};

/// The most rows that a cut may have.
std::int64_t longestCut(const Lens& lens);

/// Every way of cutting calls from a strip that is worth judging: a trill's notes and the whole
/// trill alike. A cut whose peak curve stays under `faintestDb` is left out.
std::vector<Cut> cutsOf(const Strip& strip, const Lens& lens, double faintestDb);

/// The share of what either covers that both do.
double overlapOf(Interval a, Interval b);

} // namespace chirpscope::learn
