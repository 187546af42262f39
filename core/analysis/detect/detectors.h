#pragma once

#include "core/analysis/detect/detect.h"

/// The detectors with fixed rules behind detect(), which checks the band, and filters and sorts
/// what they find.
namespace chirpscope {

std::vector<Detection> detectEnergy(const Signal& signal, const Region& searched,
                                    const DetectSettings& settings, const Task& task);

std::vector<Detection> detectTonal(const Signal& signal, const Region& searched,
                                   const DetectSettings& settings, const Task& task);

std::vector<Detection> detectTemplates(const Signal& signal, const Region& searched,
                                       const DetectSettings& settings,
                                       std::span<const Example> examples, const Task& task);

} // namespace chirpscope
