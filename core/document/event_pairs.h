#pragma once

#include "core/base/task.h"
#include "core/document/event.h"

#include <span>

namespace chirpscope {

/// Events pair unless the user says otherwise if they share this much of their joint time.
inline constexpr double usualMinOverlap = 0.3;

/// An event of each of two lists, by their indices.
struct EventPair {
    int a = 0;
    int b = 0;
    /// Their intersection over union in time. It is 1 for two points at the same time.
    double overlap = 0;
};

/// Pairs the events of one recording one to one, on each channel, from the greatest overlap down to
/// `minOverlap`. Of equal overlaps, those with the same label go first. Events that do not overlap
/// never pair. The cost is that of sorting, plus the number of pairs that come near to qualifying.
std::vector<EventPair> pairEvents(std::span<const Event> a, std::span<const Event> b,
                                  double minOverlap, const Task& task = {});

} // namespace chirpscope
