#pragma once

#include "core/views/view_method.h"

namespace chirpscope {

/// The reassigned spectrogram, with the settings and the automatic window of the standard one.
ViewMethod reassignedMethod();

} // namespace chirpscope
