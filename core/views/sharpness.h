#pragma once

#include "core/views/tf_image.h"

#include <optional>

namespace chirpscope {

/// The common grid has this many cells along each side of the region.
inline constexpr std::size_t sharpnessGridSize = 512;

/// The Renyi entropy, of order 3, of the energy that `image` shows in `region`. Lower is sharper:
/// one bit less means that the energy lies in half the area. It runs from 0 (one cell of the
/// common grid) to 18 (spread evenly), so compare pictures of one region only.
///
/// Each cell of the image shares its energy among the common cells by the area that they overlap,
/// so a method gains nothing from a finer grid of its own. Empty if the region holds no energy.
std::optional<double> renyiEntropyBits(const TfImage& image, const Region& region);

} // namespace chirpscope
