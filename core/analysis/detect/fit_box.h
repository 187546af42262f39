#pragma once

#include "core/base/task.h"
#include "core/dsp/signal.h"

#include <optional>

namespace chirpscope {

/// The part of `box` that holds its sound: what stands above the recording's background, within
/// 25 dB of the strongest part. It never grows. Empty if nothing in the box stands out.
std::optional<Region> fitBox(const Signal& signal, const Region& box, const Task& task = {});

} // namespace chirpscope
