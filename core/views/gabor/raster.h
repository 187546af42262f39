#pragma once

#include "core/views/gabor/band.h"
#include "core/views/tf_image.h"

namespace chirpscope::gabor {

/// The grid of a picture, which covers the region. Rows are bins of a transform of `size` points.
struct Raster {
    Grid times;
    Grid frequencies;
    std::size_t size = 0;

    /// As many frames and rows as asked for, or a few more rows; fewer if the band is tiny.
    static Raster of(const Band& band, double frames, double rows);
    /// Fine enough to look smooth under every window of `track`, within a budget of cells that
    /// grows in proportion to the region.
    static Raster suiting(const Band& band, const WindowTrack& track);
};

/// Fills one frame of a picture with the squared magnitudes of the transform.
using FramePainter = std::function<void(double time, std::span<float> rows)>;

/// The picture in power density, pooled by maximum to `maxColumns`. Each job gets a painter of its
/// own from `newPainter`, and calls it for a run of frames in time order.
TfImage paint(const Band& band, const Raster& raster, std::size_t maxColumns,
              const std::function<FramePainter()>& newPainter, const Task& task);

} // namespace chirpscope::gabor
