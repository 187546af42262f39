#include "core/views/superres/auto_windows.h"

#include <cmath>

namespace chirpscope::superres {

Windows autoWindows(const Signal& /*signal*/, const Region& region, const Task& /*task*/) {
    // The window whose cells look square in the region.
    const double square = std::sqrt(region.time.size() / region.freq.size());
    const double middle = 0.001 * std::exp2(std::round(std::log2(square / 0.001)));
    return {middle / 2, middle * 4};
}

} // namespace chirpscope::superres
