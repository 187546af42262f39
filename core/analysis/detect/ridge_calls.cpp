#include "core/analysis/detect/ridge_calls.h"

#include <cmath>
#include <numeric>

namespace chirpscope {
namespace {

using PeakPath = std::span<const StandingPeak>;

/// Whether two paths keep a ratio of small whole numbers. `offset` makes their bins count from 0
/// Hz.
bool areHarmonics(PeakPath a, PeakPath b, float offset) {
    for (const float order : {1.0F, 2.0F, 3.0F}) {
        std::size_t agreeing = 0;
        for (std::size_t i = 0; i < a.size(); ++i) {
            const float ratio = order * (std::max(a[i].bin, b[i].bin) + offset) /
                                std::max(std::min(a[i].bin, b[i].bin) + offset, 1.0F);
            agreeing +=
                std::abs(ratio - std::round(ratio)) < std::min(0.015F * ratio, 0.1F) ? 1 : 0;
        }
        if (3 * agreeing >= 2 * a.size()) {
            return true;
        }
    }
    return false;
}

/// For each ridge, the index of one that stands for its call. They are in order of their starts.
std::vector<std::size_t> callLeaders(std::span<const Ridge> ridges, const ScanPlan& plan,
                                     std::int64_t longestStep) {
    const auto offset = static_cast<float>(plan.bins.first);
    std::vector<Interval> bands;
    for (const Ridge& ridge : ridges) {
        const Interval bins{std::ranges::min(ridge.path, {}, &StandingPeak::low).low,
                            std::ranges::max(ridge.path, {}, &StandingPeak::high).high};
        bands.push_back(bins.widened(1.5 * plan.padding() + 0.05 * (bins.low + offset)));
    }
    const auto ofOneCall = [&](std::size_t a, std::size_t b) {
        const Ridge& earlier = ridges[a];
        const Ridge& later = ridges[b];
        const std::int64_t shared = std::min(earlier.end(), later.end()) - later.first;
        // Notes in a row, or the strands of one blurred sound.
        if (shared <= plan.framesPerWindow() || bands[a].overlaps(bands[b])) {
            return true;
        }
        const auto [shorter, longer] =
            std::minmax({std::ssize(earlier.path), std::ssize(later.path)});
        return 4 * shared >= 3 * longer ||
               (2 * shared >= shorter &&
                areHarmonics(PeakPath(earlier.path).subspan(later.first - earlier.first, shared),
                             PeakPath(later.path).first(shared), offset));
    };

    std::vector<std::size_t> leaders(ridges.size());
    std::iota(leaders.begin(), leaders.end(), 0);
    const auto leaderOf = [&](std::size_t i) {
        while (leaders[i] != i) {
            leaders[i] = leaders[leaders[i]];
            i = leaders[i];
        }
        return i;
    };
    for (std::size_t a = 0; a < ridges.size(); ++a) {
        for (std::size_t b = a + 1;
             b < ridges.size() && ridges[b].first < ridges[a].end() + longestStep; ++b) {
            if (leaderOf(a) != leaderOf(b) && ofOneCall(a, b)) {
                leaders[leaderOf(b)] = leaderOf(a);
            }
        }
    }
    for (std::size_t i = 0; i < leaders.size(); ++i) {
        leaders[i] = leaderOf(i);
    }
    return leaders;
}

/// The frames of one call, each with the level of its loudest ridge and the band of all that are
/// within `depthDb` of that.
std::vector<LoudFrame> framesOfCall(std::span<const Ridge* const> call, float depthDb) {
    std::map<std::int64_t, std::vector<const StandingPeak*>> byFrame;
    for (const Ridge* ridge : call) {
        for (std::int64_t frame = ridge->first; frame < ridge->end(); ++frame) {
            byFrame[frame].push_back(&ridge->path[frame - ridge->first]);
        }
    }
    std::vector<LoudFrame> frames;
    for (auto& [frame, peaks] : byFrame) {
        const float level = std::ranges::max(peaks, {}, &StandingPeak::levelDb)->levelDb;
        std::erase_if(peaks, [&](const auto* peak) { return peak->levelDb < level - depthDb; });
        const float low = std::ranges::min(peaks, {}, &StandingPeak::low)->low;
        const float high = std::ranges::max(peaks, {}, &StandingPeak::high)->high;
        frames.push_back({frame, level, static_cast<std::int32_t>(std::ceil(low)),
                          static_cast<std::int32_t>(high)});
    }
    return frames;
}

double scoreOfSound(std::span<const Ridge* const> call, std::span<const LoudFrame> sound,
                    std::int64_t fewestFrames) {
    double best = 0;
    for (const Ridge* ridge : call) {
        const std::int64_t begin = std::max(ridge->first, sound.front().frame);
        const std::int64_t end = std::min(ridge->end(), sound.back().frame + 1);
        double sum = 0;
        for (std::int64_t frame = begin; frame < end; ++frame) {
            sum += ridge->path[frame - ridge->first].heightDb;
        }
        best = std::max(best, sum / static_cast<double>(std::max(end - begin, fewestFrames)));
    }
    return best;
}

} // namespace

std::vector<Detection> callsOfRidges(std::vector<Ridge> ridges, const ScanPlan& plan,
                                     CutRule rule) {
    std::ranges::stable_sort(ridges, {}, &Ridge::first);
    const std::vector<std::size_t> leaders = callLeaders(ridges, plan, rule.longestStep);
    std::map<std::size_t, std::vector<const Ridge*>> calls;
    for (std::size_t i = 0; i < ridges.size(); ++i) {
        calls[leaders[i]].push_back(&ridges[i]);
    }
    std::vector<Detection> found;
    for (const auto& [leader, call] : calls) {
        const std::vector<LoudFrame> frames = framesOfCall(call, rule.depthDb);
        for (const auto sound : cutIntoSounds(frames, rule)) {
            found.push_back({boxOfSound(sound, plan.times(), plan.frequencies(), rule.depthDb, 0),
                             scoreOfSound(call, sound, plan.framesPerWindow())});
        }
    }
    // What lies within a clearer sound's box is part of it.
    std::vector<Detection> outer;
    std::ranges::copy_if(found, std::back_inserter(outer), [&](const Detection& inner) {
        return std::ranges::none_of(found, [&](const Detection& other) {
            return other.score > inner.score && other.box.time.contains(inner.box.time.centre()) &&
                   other.box.time.size() > inner.box.time.size() &&
                   other.box.freq.overlaps(inner.box.freq);
        });
    });
    return outer;
}

} // namespace chirpscope
