#pragma once

#include "core/dsp/stft.h"

namespace chirpscope {

/// Power density frame by frame, in double precision: the path that measurements take.
/// Calls `onFrame(density)` for each of `frames` in order, with the given `bins` only.
void forEachDensityFrame(const Signal& signal, const Stft& stft, IndexRange frames, IndexRange bins,
                         const Task& task,
                         const std::function<void(std::span<const double>)>& onFrame);

} // namespace chirpscope
