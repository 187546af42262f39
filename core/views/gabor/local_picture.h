#pragma once

#include "core/views/gabor/window_map.h"
#include "core/views/tf_image.h"

namespace chirpscope::gabor {

/// The transform under each place's own window. Between places, their magnitudes are blended.
TfImage localPicture(const Band& band, const WindowMap& map, std::size_t maxColumns,
                     const Task& task);

} // namespace chirpscope::gabor
