#pragma once

#include "core/analysis/peaks/peak_settings.h"

#include <optional>

namespace chirpscope {

/// How tonal the sound in a box is, over the peaks whose tops lie in it. Empty if there are none.
struct Tonality {
    /// The share of those peaks' energy that the tonal ones hold.
    std::optional<double> energyShare{};
    /// The mean slope descriptor, weighted by energy so that the box's background hardly counts.
    std::optional<double> meanSlope{};
};

Tonality measureTonality(const Signal& signal, const Region& box, const PeakSettings& settings,
                         const Task& task = {});

} // namespace chirpscope
