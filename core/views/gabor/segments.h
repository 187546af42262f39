#pragma once

#include "core/views/gabor/window_path.h"

namespace chirpscope::gabor {

/// A part of the region and its optimal window.
struct Segment {
    Interval span;
    Shape shape;
    /// When the window applies exactly; it is interpolated from one segment's core to the next.
    /// A moment, unless the same window suits the whole segment.
    Interval core;
    bool hasSound = false;
};

/// The times at which the path's window has changed enough to matter, or sound starts or stops.
std::vector<double> automaticBoundaries(const WindowPath& path);

/// Splits the region at `boundaries`, which lie inside it in rising order, and finds the window of
/// each part.
std::vector<Segment> fitSegments(const Band& band, const Background& background,
                                 const WindowPath& path, std::span<const double> boundaries,
                                 Criterion criterion, const Task& task);

WindowTrack trackThrough(std::span<const Segment> segments);

} // namespace chirpscope::gabor
