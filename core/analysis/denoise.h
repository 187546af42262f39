#pragma once

#include "core/base/task.h"

#include <span>

namespace chirpscope {

/// Spectral subtraction after Fristrup and Watkins (1993). `cells` holds frames of `bins` powers.
/// The noise spectrum is each bin's median. It is scaled by the value of rank ceil(fraction n)
/// among the n whitened cells and subtracted, stopping at zero. Bins whose median is zero are left
/// as they are and not ranked; a rank of zero subtracts nothing.
void denoise(std::span<double> cells, std::size_t bins, double fraction, const Task& task);

} // namespace chirpscope
