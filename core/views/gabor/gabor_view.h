#pragma once

#include "core/views/view_method.h"

namespace chirpscope {

/// The Gabor transform under the chirped Gaussian window that makes the picture sharpest, after
/// Lachambre et al. (2015). docs/gabor.md describes the method.
ViewMethod gaborMethod();

} // namespace chirpscope
