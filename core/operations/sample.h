#pragma once

#include "core/base/task.h"
#include "core/document/project.h"

namespace chirpscope {

/// Both programs draw this many of each label, with this seed, unless they are told otherwise.
inline constexpr int usualSampleSize = 50;
inline constexpr int usualSampleSeed = 1;

/// An event, by the index of its recording and its own index there.
struct EventPlace {
    std::size_t recording = 0;
    int place = 0;
};

/// Draws `perLabel` candidates of each proposed label for a person to judge, whatever their
/// thresholds. The range of a label's scores is cut into that many equal strata, and each gives one
/// candidate, from the site that has given the fewest. The other strata make up for empty ones.
/// The result is in the order of the labels, and within each in random order. A seed gives the same
/// sample on every computer.
std::vector<EventPlace> drawSample(const Project& project, std::size_t perLabel, std::uint32_t seed,
                                   const Task& task = {});

} // namespace chirpscope
