#include "core/analysis/detect/sound_cutter.h"

#include "core/dsp/statistics.h"

#include <cmath>
#include <numeric>

namespace chirpscope {

CutRule CutRule::of(const Grid& times, double gapS, double depthDb) {
    return {std::max<std::int64_t>(1, std::llround(std::ceil(gapS / times.step - 1e-9))),
            static_cast<float>(depthDb)};
}

std::vector<std::span<const LoudFrame>> cutIntoSounds(std::span<const LoudFrame> run,
                                                      CutRule rule) {
    struct Reach {
        std::int64_t last;
        /// It ran into a louder sound.
        bool blocked;
    };
    std::vector<bool> taken(run.size());
    // Follows the frames within `depthDb` of `seed`, across short gaps.
    const auto reach = [&](std::int64_t seed, std::int64_t direction, float depthDb) {
        std::int64_t last = seed;
        for (std::int64_t i = seed + direction;
             i >= 0 && i < std::ssize(run) &&
             std::abs(run[i].frame - run[last].frame) <= rule.longestStep;
             i += direction) {
            if (taken[i]) {
                return Reach{last, true};
            }
            if (run[i].levelDb >= run[seed].levelDb - depthDb) {
                last = i;
            }
        }
        return Reach{last, false};
    };

    std::vector<std::int64_t> seeds(run.size());
    std::iota(seeds.begin(), seeds.end(), 0);
    std::ranges::stable_sort(seeds, std::greater(), [&](std::int64_t i) { return run[i].levelDb; });
    std::vector<std::span<const LoudFrame>> sounds;
    for (const std::int64_t seed : seeds) {
        if (taken[seed]) {
            continue;
        }
        const auto edge = [&](std::int64_t direction) {
            const Reach far = reach(seed, direction, rule.depthDb);
            return far.blocked ? reach(seed, direction, rule.depthDb / 2) : far;
        };
        const Reach begin = edge(-1);
        const Reach end = edge(1);
        std::fill(taken.begin() + begin.last, taken.begin() + end.last + 1, true);
        if (!begin.blocked && !end.blocked) {
            sounds.push_back(run.subspan(begin.last, end.last - begin.last + 1));
        }
    }
    return sounds;
}

Region boxOfSound(std::span<const LoudFrame> sound, const Grid& times, const Grid& frequencies,
                  float depthDb, double strays) {
    const float peakDb = std::ranges::max(sound, {}, &LoudFrame::levelDb).levelDb;
    std::vector<std::int32_t> lows;
    std::vector<std::int32_t> highs;
    for (const LoudFrame& loud : sound) {
        if (loud.levelDb >= peakDb - depthDb) {
            lows.push_back(loud.lowBin);
            highs.push_back(-loud.highBin);
        }
    }
    const std::int64_t low = quantileOf<std::int32_t>(lows, strays);
    const std::int64_t high = -quantileOf<std::int32_t>(highs, strays);
    return {
        times.part({sound.front().frame, sound.back().frame - sound.front().frame + 1}).extent(),
        frequencies.part({low, high - low + 1}).extent()};
}

} // namespace chirpscope
