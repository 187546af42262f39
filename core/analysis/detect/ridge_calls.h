#pragma once

#include "core/analysis/detect/detect.h"
#include "core/analysis/detect/noise_floor.h"
#include "core/analysis/detect/ridge.h"
#include "core/analysis/detect/sound_cutter.h"

namespace chirpscope {

/// Gathers harmonics, and ridges close in time and frequency, into calls, and cuts those into
/// sounds without their echoes. A sound's score is the mean height of its clearest ridge.
std::vector<Detection> callsOfRidges(std::vector<Ridge> ridges, const ScanPlan& plan, CutRule rule);

} // namespace chirpscope
