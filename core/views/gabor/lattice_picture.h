#pragma once

#include "core/views/gabor/lattice.h"
#include "core/views/gabor/raster.h"

namespace chirpscope::gabor {

/// The transform on a lattice, each coefficient filling its own cell: a rectangle, or on the
/// optimal lattice a hexagon, stretched and sheared as the window is. Where the lattice is finer
/// than `raster`, a pixel holds the largest coefficient within it.
TfImage latticePicture(const Band& band, const WindowTrack& track, Lattice lattice,
                       const Raster& raster, std::size_t maxColumns, const Task& task);

} // namespace chirpscope::gabor
