#pragma once

#include "core/views/gabor/background.h"

namespace chirpscope::gabor {

/// The strongest component at one moment. Both values are NaN where there is no sound.
struct RidgePoint {
    double time = 0;
    double frequency = 0;
    /// The component's power over that of the noise in the whole of the region's band.
    double snrDb = 0;
};

/// Evenly spaced points along the region, a bounded number of them.
std::vector<RidgePoint> followRidge(const Band& band, const Background& background,
                                    const WindowTrack& track, const Task& task);

} // namespace chirpscope::gabor
