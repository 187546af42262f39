#pragma once

#include "core/base/region.h"

#include <vector>

namespace chirpscope::learn {

/// A scored interval is one of several competing ways to delimit a sound.
struct ScoredInterval {
    Interval time;
    double score = 0;
    /// The caller may use this to identify the interval. It is passed through unchanged.
    std::size_t index = 0;
};

/// Greedy non-maximum suppression keeps the intervals from the best score down, and drops each that
/// overlaps a kept one by much. The kept intervals are returned in order of time. See Felzenszwalb
/// and others (2010), "Object detection with discriminatively trained part-based models".
std::vector<ScoredInterval> nonMaximumSuppression(std::vector<ScoredInterval> candidates);

/// This milder suppression drops only an interval that nearly coincides with a better one, so a
/// sound keeps several ways to delimit it.
std::vector<ScoredInterval> withoutNearDuplicates(std::vector<ScoredInterval> candidates);

} // namespace chirpscope::learn
