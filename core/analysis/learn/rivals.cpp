#include "core/analysis/learn/rivals.h"

#include <functional>
#include <map>

namespace chirpscope::learn {

std::vector<Rival> winnersOf(std::vector<Rival> rivals) {
    // Of the shorter. More lets two animals overlap further, and an echo pass for a second call.
    constexpr double mostShared = 0.2;
    std::ranges::stable_sort(rivals, std::greater(), &Rival::score);
    std::map<double, Rival> taken;
    for (const Rival& rival : rivals) {
        const auto clashes = [&](const auto& entry) {
            const Interval other = entry.second.time;
            return rival.time.clippedTo(other).size() >
                   mostShared * std::min(rival.time.size(), other.size());
        };
        // No winner lies within another, so only the last that begins before can reach far in.
        const auto next = taken.lower_bound(rival.time.low);
        if (std::none_of(next == taken.begin() ? next : std::prev(next),
                         taken.upper_bound(rival.time.high), clashes)) {
            taken.emplace(rival.time.low, rival);
        }
    }
    std::vector<Rival> winners;
    winners.reserve(taken.size());
    for (const auto& entry : taken) {
        winners.push_back(entry.second);
    }
    return winners;
}

} // namespace chirpscope::learn
