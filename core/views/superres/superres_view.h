#pragma once

#include "core/views/view_method.h"

namespace chirpscope {

/// A picture with the timing of a short window and the pitch detail of a long one, estimated by
/// coupled probabilistic latent component analysis (Nam, Mysore, Ganseman, Lee and Abel, 2010).
ViewMethod superresMethod();

} // namespace chirpscope
