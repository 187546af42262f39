#include "core/analysis/learn/non_maximum_suppression.h"

#include "core/analysis/learn/segments.h"

#include <functional>
#include <map>

namespace chirpscope::learn {

std::vector<ScoredInterval> nonMaximumSuppression(std::vector<ScoredInterval> candidates) {
    // Two intervals are duplicates if they share more than this fraction of the shorter one. A
    // larger value lets two animals overlap further, and lets an echo pass for a second call.
    constexpr double mostShared = 0.2;
    std::ranges::stable_sort(candidates, std::greater(), &ScoredInterval::score);
    std::map<double, ScoredInterval> taken;
    for (const ScoredInterval& candidate : candidates) {
        const auto clashes = [&](const auto& entry) {
            const Interval other = entry.second.time;
            return candidate.time.clippedTo(other).size() >
                   mostShared * std::min(candidate.time.size(), other.size());
        };
        // No kept interval lies within another, so among those that begin earlier only the last can
        // overlap this one by much.
        const auto next = taken.lower_bound(candidate.time.low);
        if (std::none_of(next == taken.begin() ? next : std::prev(next),
                         taken.upper_bound(candidate.time.high), clashes)) {
            taken.emplace(candidate.time.low, candidate);
        }
    }
    std::vector<ScoredInterval> kept;
    kept.reserve(taken.size());
    for (const auto& entry : taken) {
        kept.push_back(entry.second);
    }
    return kept;
}

std::vector<ScoredInterval> withoutNearDuplicates(std::vector<ScoredInterval> candidates) {
    // A larger intersection over union gives the second stage finer edges to choose from, and more
    // to score.
    constexpr double mostOverlap = 0.65;
    std::ranges::stable_sort(candidates, std::greater(), &ScoredInterval::score);
    std::multimap<double, Interval> taken;
    std::vector<ScoredInterval> kept;
    for (const ScoredInterval& candidate : candidates) {
        const Interval time = candidate.time;
        const double reach = time.size() * (1 / mostOverlap - 1);
        if (std::none_of(taken.lower_bound(time.low - reach), taken.upper_bound(time.low + reach),
                         [&](const auto& entry) {
                             return intersectionOverUnion(time, entry.second) > mostOverlap;
                         })) {
            taken.emplace(time.low, time);
            kept.push_back(candidate);
        }
    }
    return kept;
}

} // namespace chirpscope::learn
