#pragma once

#include "core/views/superres/layout.h"

namespace chirpscope::superres {

/// No window may hold fewer samples of the recording.
inline constexpr double leastWindowSamples = 4;

/// The pair of windows that suits the sound in `region`; the step is left at 0.
Windows autoWindows(const Signal& signal, const Region& region, const Task& task);

} // namespace chirpscope::superres
