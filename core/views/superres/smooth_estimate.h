#pragma once

#include "core/views/superres/deconvolution.h"
#include "core/views/view_method.h"

namespace chirpscope::superres {

struct SmoothEstimate {
    TfImage image;
    Tally tally;
    /// The most that any sound stands over the noise around it, as a ratio of powers.
    float peakOverNoise = 0;
};

/// The focus, deconvolved a block at a time so that memory does not grow with duration. `onGrowth`
/// is called on this thread whenever more columns are finished and others are still to come. Throws
/// SettingError if a block would take too much memory.
SmoothEstimate smoothEstimate(const ViewRequest& request, const Windows& windows,
                              const Deconvolution::Options& options, const Task& task,
                              const std::function<void(const PooledImage&)>& onGrowth = {});

} // namespace chirpscope::superres
