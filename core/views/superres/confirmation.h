#pragma once

#include "core/views/superres/layout.h"
#include "core/views/view_method.h"

namespace chirpscope::superres {

/// Dims whatever in `image` is not also drawn, clear of the noise, from both a shorter and a longer
/// pair of windows than those that made it. Returns the share of the image's power that is left.
double keepConfirmed(TfImage& image, const ViewRequest& request, const Windows& windows,
                     const Task& task);

} // namespace chirpscope::superres
