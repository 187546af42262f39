#pragma once

#include "core/analysis/energy_distribution.h"
#include "core/dsp/signal.h"

// Faults of the recorder that make a box's measurements misleading. `energy` is that of the box,
// which lasts for `time`.
namespace chirpscope {

/// Whether the strongest part of the spectrum is only the samples' constant offset.
bool isRuledByOffset(const Signal& signal, Interval time, const EnergyDistribution& energy);

/// Whether the sound overloaded the recorder, so that its wave is cut off flat at full scale.
/// `integerBits` is 0 for samples that are not whole numbers.
bool isClipped(const Signal& signal, int integerBits, Interval time,
               const EnergyDistribution& energy);

} // namespace chirpscope
