#include "core/analysis/learn/cuts.h"

#include <cmath>
#include <limits>

namespace chirpscope::learn {
namespace {

/// How much shorter than the shortest example, or longer than the longest, a call may be.
constexpr double durationLeeway = 10;
/// Of nested humps, one is kept for each such factor in length. Less gives finer edges, slowly.
constexpr double lengthFactor = 1.3;
/// Windows are slid in this many steps to their length.
constexpr std::int64_t slideSteps = 6;

/// Adds the runs of `curve` that stand above some level, and rise `rise` above what bounds them.
void addHumps(std::span<const float> curve, float rise, Interval lengths, std::vector<Cut>& cuts) {
    struct Open {
        std::int64_t first;
        float level;
        float top;
    };
    const auto rungOf = [](std::int64_t length) {
        return static_cast<int>(std::log(static_cast<float>(length)) / std::log(lengthFactor));
    };
    // The end of the run around each row that is at least as high as it.
    const std::int64_t size = std::ssize(curve);
    std::vector<std::int64_t> ends(size);
    for (std::int64_t row = size - 1; row >= 0; --row) {
        std::int64_t end = row + 1;
        while (end < size && curve[end] >= curve[row]) {
            end = ends[end];
        }
        ends[row] = end;
    }
    constexpr float bottom = std::numeric_limits<float>::lowest();
    std::vector<Open> open{{0, bottom, bottom}};
    for (std::int64_t row = 0; row <= size; ++row) {
        const float level = row < size ? curve[row] : bottom;
        Open next{row, level, level};
        while (open.back().level > level) {
            const Open hump = open.back();
            open.pop_back();
            Open& outer = open.back();
            const bool growsLeft = outer.level >= level;
            const std::int64_t length = row - hump.first;
            if (lengths.contains(static_cast<double>(length)) &&
                hump.top - std::max(outer.level, level) >= rise) {
                const std::int64_t end = row < size && level >= outer.level ? ends[row] : row;
                if (rungOf(end - (growsLeft ? outer.first : hump.first)) > rungOf(length)) {
                    cuts.push_back({{hump.first, length}});
                }
            }
            outer.top = growsLeft ? std::max(outer.top, hump.top) : outer.top;
            next = {hump.first, level, std::max(next.top, hump.top)};
        }
        if (open.back().level < level) {
            open.push_back(next);
        }
    }
}

} // namespace

std::int64_t longestCut(const Lens& lens) {
    return std::max(2 * lens.rowsIn(lens.longestS),
                    std::min<std::int64_t>(lens.rowsIn(durationLeeway * lens.longestS), 1024));
}

std::vector<Cut> cutsOf(const Strip& strip, const Lens& lens, double faintestDb) {
    const auto rows = [&](double seconds) { return static_cast<double>(lens.rowsIn(seconds)); };
    const auto longest = static_cast<double>(longestCut(lens));
    const double shortest = std::max(2.0, rows(lens.shortestS / durationLeeway));
    std::vector<Cut> cuts;
    for (const auto& [curve, rise] : {std::pair(&strip.energy, 2.0F), std::pair(&strip.peak, 3.0F),
                                      std::pair(&strip.presence, 1.0F)}) {
        addHumps(curve->values(), 1.5F * rise, {shortest, longest}, cuts);
        // Smoothing joins the notes of a song, and lifts a faint call out of the noise.
        const std::int64_t reach = lens.rowsIn(lens.usualS / 8);
        addHumps(curve->smoothed(reach), rise / 2, {static_cast<double>(3 * reach), longest}, cuts);
    }
    const std::int64_t length = lens.rowsIn(lens.usualS);
    const std::int64_t step = std::max<std::int64_t>(1, length / slideSteps);
    for (std::int64_t first = 0; first + length <= strip.size(); first += step) {
        cuts.push_back({{first, length}, true});
    }
    const auto peak = strip.peak.values();
    std::erase_if(cuts, [&](const Cut& cut) {
        return std::ranges::none_of(peak.subspan(cut.rows.first, cut.rows.count),
                                    [&](float level) { return level >= faintestDb; });
    });
    const auto keyOf = [](const Cut& cut) {
        return std::tuple(cut.rows.first, cut.rows.count, cut.isSlid);
    };
    std::ranges::sort(cuts, {}, keyOf);
    cuts.erase(std::ranges::unique(cuts, {}, keyOf).begin(), cuts.end());
    return cuts;
}

double overlapOf(Interval a, Interval b) {
    const double shared = a.clippedTo(b).size();
    return shared > 0 ? shared / (a.size() + b.size() - shared) : 0;
}

} // namespace chirpscope::learn
