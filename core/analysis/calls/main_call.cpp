#include "core/analysis/calls/main_call.h"

#include "core/analysis/calls/finder.h"

#include <cmath>

namespace chirpscope {

namespace {

/// A box says that the user has seen a call, so a lower confidence is enough. The box may be tight,
/// so its band is widened by the factor `boxMargin`.
constexpr double boxedConfidence = 0.1;
constexpr double boxMargin = 1.05;

} // namespace

std::optional<Track> mainCallIn(const Signal& signal, const Region& box, const Task& task) {
    if (box.freq.low >= signal.bounds().freq.high) {
        return std::nullopt;
    }
    const auto energyOf = [](const Track& call) {
        double energy = 0;
        for (std::size_t i = 1; i < call.points.size(); ++i) {
            energy += std::pow(call.points[i].amplitude, 2) *
                      (call.points[i].timeS - call.points[i - 1].timeS);
        }
        return energy;
    };
    const std::vector<Track> calls =
        findCalls(signal, box.time,
                  {.band = Interval{box.freq.low / boxMargin, box.freq.high * boxMargin},
                   .leastConfidence = boxedConfidence},
                  task);
    return calls.empty() ? std::nullopt : std::optional(std::ranges::max(calls, {}, energyOf));
}

} // namespace chirpscope
