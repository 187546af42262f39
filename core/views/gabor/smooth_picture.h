#pragma once

#include "core/views/gabor/raster.h"

namespace chirpscope::gabor {

/// The transform at every cell of `raster`. Where a window is so narrow that a click or a line
/// could fall between cells, a cell holds the mean of several points within it, so that the picture
/// keeps the energy.
TfImage smoothPicture(const Band& band, const WindowTrack& track, const Raster& raster,
                      std::size_t maxColumns, const Task& task);

/// A small picture at a cost that does not depend on the region. It may miss short sounds.
TfImage sketch(const Band& band, Shape shape, std::size_t maxColumns, const Task& task);

} // namespace chirpscope::gabor
