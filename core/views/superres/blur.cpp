#include "core/views/superres/blur.h"

namespace chirpscope::superres {

Blur::Blur(const BlurFilter& filter, std::size_t coarseCount)
    : spacing_(filter.spacing), length_(filter.taps.size()),
      band_{Matrix(coarseCount, length_ + Matrix::line), {}} {
    constexpr auto line = static_cast<std::int64_t>(Matrix::line);
    const auto count = static_cast<std::int64_t>(coarseCount);
    const std::int64_t taps = std::ssize(filter.taps);
    for (std::int64_t n = 0; n < count; ++n) {
        const std::int64_t firstTap = filter.margin + n * spacing_ - taps / 2;
        const std::int64_t first = std::max<std::int64_t>(firstTap, 0);
        const std::int64_t end = std::min(firstTap + taps, filter.fineCount(count));
        const std::int64_t aligned = first / line * line;
        std::copy_n(filter.taps.begin() + (first - firstTap), end - first,
                    band_.weights[n].begin() + (first - aligned));
        band_.runs.push_back({aligned, end - aligned});
    }
}

} // namespace chirpscope::superres
