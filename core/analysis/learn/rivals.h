#pragma once

#include "core/base/region.h"

#include <vector>

namespace chirpscope::learn {

/// One of several ways to cut the same sound.
struct Rival {
    Interval time;
    double score = 0;
    /// For the caller.
    std::size_t index = 0;
};

/// Those that no better one overlaps by much, in order of time.
std::vector<Rival> winnersOf(std::vector<Rival> rivals);

} // namespace chirpscope::learn
