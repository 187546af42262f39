#pragma once

#include "core/base/task.h"

#include <cstdint>
#include <vector>

namespace chirpscope::superres {

/// A blurring filter that is evaluated at every few places only. Coarse place n is centred on fine
/// place margin + n spacing, and the fine places end a margin after the last coarse one.
struct BlurFilter {
    /// Symmetric, never negative, and summing to 1.
    std::vector<float> taps;
    std::int64_t spacing = 1;
    /// Covers the filter's main lobe. Side lobes that reach further see zeros.
    std::int64_t margin = 0;

    /// Turns the short Hann window into the long one (equation 14). Lengths are in steps.
    static BlurFilter inTime(double shortWindow, double longWindow, std::int64_t spacing,
                             const Task& task);
    /// Turns the long window's magnitude response into the short window's (equation 15). Each
    /// resolution is 1 / the window's length, in bins. Unlike the paper's, it has side lobes:
    /// without them the fit explains the leakage of a loud tone by a haze around it.
    static BlurFilter inFrequency(double shortResolution, double longResolution,
                                  std::int64_t spacing, const Task& task);

    std::int64_t fineCount(std::int64_t coarse) const {
        return (coarse - 1) * spacing + 2 * margin + 1;
    }
};

} // namespace chirpscope::superres
