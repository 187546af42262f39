#include "core/analysis/elements/humps.h"

#include <cmath>
#include <limits>

namespace chirpscope::splitting {
namespace {

// These were tuned on the songs and pulse trains that docs/elements.md names.
/// A hump scores this times the logarithm of its depth over the threshold.
constexpr double depthWeight = 1.8;
/// Two equal intervals score this, and nothing once the logarithm of their ratio is beatTolerance.
constexpr double onBeatScore = 2.5;
constexpr double beatTolerance = 0.45;
/// No rhythm brings in a hump that is shallower than this share of the threshold.
constexpr double shallowestShare = 0.25;
/// A hump's upper part is this share of its depth, or of the threshold if that is less.
constexpr double middleShare = 0.7;
/// A beat may pass over one less than this many humps.
constexpr std::size_t humpsBack = 4;

/// For each top, the lowest level on the way back to a higher one, or minus infinity if there is
/// none. A dip lies between each top and the next.
template <typename Higher>
std::vector<float> colsBehind(std::span<const float> tops, std::span<const float> dips,
                              Higher isHigher) {
    constexpr float open = -std::numeric_limits<float>::infinity();
    std::vector<float> cols(tops.size());
    std::vector<std::size_t> higher;
    for (std::size_t i = 0; i < tops.size(); ++i) {
        cols[i] = i > 0 ? dips[i - 1] : open;
        while (!higher.empty() && !isHigher(tops[higher.back()], tops[i])) {
            cols[i] = std::min(cols[i], cols[higher.back()]);
            higher.pop_back();
        }
        higher.push_back(i);
    }
    return cols;
}

/// The evidence for a rhythm in two successive intervals, from the logarithm of their ratio.
double beatScore(double logRatio) {
    return onBeatScore * std::max(0.0, 1 - std::abs(logRatio) / beatTolerance);
}

} // namespace

std::vector<Hump> humpsOf(const Series& level, double floorDb, double leastDb) {
    const std::vector<float>& values = level.values;
    std::vector<Hump> humps;
    std::vector<float> tops;
    std::vector<float> dips;
    float dip = values.front();
    for (std::ptrdiff_t i = 0; i < level.size(); ++i) {
        dip = std::min(dip, values[i]);
        if ((i == 0 || values[i] > values[i - 1]) &&
            (i + 1 == level.size() || values[i] >= values[i + 1])) {
            if (!tops.empty()) {
                dips.push_back(dip);
            }
            humps.push_back({i});
            tops.push_back(values[i]);
            dip = values[i];
        }
    }
    // Of two equal tops, the earlier counts as the higher.
    const std::vector<float> before = colsBehind(tops, dips, std::greater_equal());
    std::ranges::reverse(tops);
    std::ranges::reverse(dips);
    const std::vector<float> after = colsBehind(tops, dips, std::greater());
    const float lowest = std::max(std::ranges::min(values), static_cast<float>(floorDb));
    for (std::size_t i = 0; i < humps.size(); ++i) {
        humps[i].depthDb =
            values[humps[i].top] - std::max({before[i], after[humps.size() - 1 - i], lowest});
    }
    std::erase_if(humps, [leastDb](const Hump& hump) { return !(hump.depthDb > leastDb); });
    return humps;
}

double middleOf(const Series& level, const Hump& hump, double thresholdDb) {
    const double line = level.values[hump.top] - middleShare * std::min(hump.depthDb, thresholdDb);
    double sum = 0;
    for (const std::ptrdiff_t way : {-1, 1}) {
        std::ptrdiff_t at = hump.top;
        const auto hasNext = [&] { return at + way >= 0 && at + way < level.size(); };
        while (hasNext() && level.values[at + way] > line) {
            at += way;
        }
        sum += static_cast<double>(at);
        if (hasNext()) {
            sum += static_cast<double>(way) * (level.values[at] - line) /
                   (level.values[at] - level.values[at + way]);
        }
    }
    return sum / 2;
}

std::vector<Hump> chainOf(const Series& level, std::span<const Hump> humps, double thresholdDb) {
    // Dynamic programming. A link is the best chain that ends in a hump and comes from a given one
    // before it. The last link of each hump comes from the best chain of all, and keeps no beat.
    constexpr std::size_t links = humpsBack + 1;
    constexpr std::size_t none = std::numeric_limits<std::size_t>::max();
    struct Link {
        double score = -std::numeric_limits<double>::infinity();
        double logInterval = std::numeric_limits<double>::infinity();
        std::size_t from = none;
    };
    std::vector<Hump> open;
    std::vector<double> middles;
    for (const Hump& hump : humps) {
        if (hump.depthDb > shallowestShare * thresholdDb) {
            open.push_back(hump);
            middles.push_back(middleOf(level, hump, thresholdDb));
        }
    }
    std::vector<Link> table(open.size() * links);
    double bestScore = 0;
    std::size_t best = none;
    for (std::size_t i = 0; i < open.size(); ++i) {
        const double own = depthWeight * std::log(open[i].depthDb / thresholdDb);
        for (std::size_t back = 1; back <= std::min(i, humpsBack); ++back) {
            if (middles[i] <= middles[i - back]) {
                continue;
            }
            Link& link = table[i * links + back - 1];
            link.logInterval = std::log(middles[i] - middles[i - back]);
            for (std::size_t from = (i - back) * links; from < (i - back + 1) * links; ++from) {
                const double score =
                    table[from].score + own + beatScore(link.logInterval - table[from].logInterval);
                if (score > link.score) {
                    link.score = score;
                    link.from = from;
                }
            }
        }
        table[i * links + humpsBack] = {.score = bestScore + own, .from = best};
        for (std::size_t link = i * links; link < (i + 1) * links; ++link) {
            if (table[link].score > bestScore) {
                bestScore = table[link].score;
                best = link;
            }
        }
    }

    std::vector<Hump> chain;
    for (std::size_t link = best; link != none; link = table[link].from) {
        chain.push_back(open[link / links]);
    }
    std::ranges::reverse(chain);
    return chain;
}

std::vector<std::ptrdiff_t> valleysBetween(const Series& level, std::span<const Hump> humps) {
    std::vector<std::ptrdiff_t> valleys;
    const auto first = level.values.begin();
    for (std::size_t i = 1; i < humps.size(); ++i) {
        valleys.push_back(std::min_element(first + humps[i - 1].top, first + humps[i].top) - first);
    }
    return valleys;
}

} // namespace chirpscope::splitting
