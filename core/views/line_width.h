#pragma once

#include "core/views/tf_image.h"

#include <optional>

namespace chirpscope {

/// lineWidthPixels() counts in the pixels of a pane of this size.
inline constexpr double referencePaneWidth = 800;
inline constexpr double referencePaneHeight = 500;

/// How wide `image` draws the lines in `region`, at half their power and across their own
/// direction, so whistles, sweeps and clicks all count. Empty if no lines stand out of the noise.
///
/// It comes from how much more steeply the magnitude changes across the lines than along them.
/// Grain and beads add to the change along them, so they make the figure larger, not smaller.
std::optional<double> lineWidthPixels(const TfImage& image, const Region& region);

} // namespace chirpscope
