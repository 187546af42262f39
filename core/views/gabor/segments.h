#pragma once

#include "core/views/gabor/steps.h"
#include "core/views/gabor/window_fit.h"

#include <optional>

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

/// Splits a region and fits a window to each part. What it is given must outlive it.
class Segmenter {
public:
    Segmenter(const Band& band, const Background& background, const WindowPath& path,
              Criterion criterion)
        : band_(band), background_(background), path_(path), criterion_(criterion) {}

    /// Splits where sound starts or stops, or the path's window has changed enough to matter.
    std::vector<Segment> automatic(const Task& task) const;
    /// The segments between `boundaries`, which lie inside the region in rising order. They depend
    /// only on the times, so moving one boundary leaves the others' windows as they were. With no
    /// boundaries the window is the criterion's maximum, whatever it does to the picture.
    std::vector<Segment> fit(std::span<const double> boundaries, const Task& task) const;

private:
    /// Unless `free`, a window that suits the whole segment stays close to the path's.
    Segment fitOne(Interval span, bool free, const Task& task) const;
    /// The window of a call that a single window draws as sharply as any sound can be drawn, so
    /// that splitting it could gain nothing.
    std::optional<Shape> perfectWindow(Interval span, const Task& task) const;
    /// One short window for the whole region, if it clearly beats `segments`. The path cannot
    /// afford to shorten its window for each click of a train, and blurs them all instead.
    std::optional<Shape> betterShortWindow(std::span<const Segment> segments,
                                           const Task& task) const;
    /// The criterion for all of `span` if it is short, else for its strongest blocks.
    WindowFit criterionFor(Interval span, double sigma, Weighting weighting,
                           const Task& task) const;

    const Band& band_;
    const Background& background_;
    const WindowPath& path_;
    Criterion criterion_;
};

WindowTrack trackThrough(std::span<const Segment> segments);

} // namespace chirpscope::gabor
