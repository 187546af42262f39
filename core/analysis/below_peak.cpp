#include "core/analysis/below_peak.h"

#include "core/dsp/decibels.h"

#include <algorithm>
#include <cmath>

namespace chirpscope {

std::optional<Interval> rangeBelowPeak(std::span<const double> energies, const Grid& grid,
                                       double belowDb) {
    const double peak = energies.empty() ? 0 : std::ranges::max(energies);
    if (!(peak > 0)) {
        return std::nullopt;
    }
    const double level = peak * powerRatio(-belowDb);
    const auto reaches = [level](double energy) { return energy >= level; };
    const auto crossing = [&](std::ptrdiff_t inner, std::ptrdiff_t step) {
        const std::ptrdiff_t outer = inner + step;
        const bool falls = outer >= 0 && outer < std::ssize(energies) && energies[outer] > 0;
        const double share =
            falls ? std::log(energies[inner] / level) / std::log(energies[inner] / energies[outer])
                  : 0;
        return grid.at(inner) + static_cast<double>(step) * share * grid.step;
    };
    const auto first = std::ranges::find_if(energies, reaches);
    const auto last = std::find_if(energies.rbegin(), energies.rend(), reaches);
    return Interval{crossing(first - energies.begin(), -1),
                    crossing(energies.rend() - last - 1, 1)};
}

} // namespace chirpscope
