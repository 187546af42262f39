#include "core/analysis/detect/detectors.h"
#include "core/analysis/detect/scan.h"
#include "core/dsp/kernels.h"
#include "core/dsp/statistics.h"

#include <cmath>
#include <numeric>

namespace chirpscope {
namespace {

/// A frame that stands above the background.
struct LoudFrame {
    std::int64_t frame;
    float levelDb;
    /// The outermost bins that hold the sound.
    std::int32_t lowBin;
    std::int32_t highBin;
};

/// Gives a frame the level of its loudest stretch of bins, so that a narrow call is not lost in a
/// wide band.
class LevelMeter {
public:
    explicit LevelMeter(const ScanPlan& plan)
        : padding_(std::max<std::size_t>(1, plan.stft.fftSize / plan.stft.windowSize)),
          half_(std::min<std::size_t>(8 * padding_, (plan.bins.count + 1) / 2)) {
        // Some six standard deviations of the mean of that many bins of noise.
        const auto cells = static_cast<float>(2 * half_) / static_cast<float>(padding_);
        edge_ = 1 + 8.7F / std::sqrt(cells);
    }

    std::optional<LoudFrame> operator()(const ScannedFrame& frame) const {
        const std::span<const float> ratio = frame.ratio;
        const std::size_t width = std::min(2 * half_, ratio.size());
        const auto sum = [&](std::size_t first, std::size_t count) {
            return std::reduce(ratio.data() + first, ratio.data() + first + count);
        };
        float loudest = sum(ratio.size() - width, width);
        float previous = 0;
        for (std::size_t first = 0; first + half_ <= ratio.size(); first += half_) {
            const float next = sum(first, half_);
            loudest = std::max(loudest, previous + next);
            previous = next;
        }
        const float level = loudest / static_cast<float>(width);
        if (level < edge_) {
            return std::nullopt;
        }
        const auto top = static_cast<float>(kernels::extremes(ratio).high);
        const auto holds = [least = std::min(top, std::max(12.0F, top / 100))](float value) {
            return value >= least;
        };
        return LoudFrame{
            frame.index, 10 * std::log10(level),
            static_cast<std::int32_t>(std::ranges::find_if(ratio, holds) - ratio.begin()),
            static_cast<std::int32_t>(ratio.rend() -
                                      std::find_if(ratio.rbegin(), ratio.rend(), holds) - 1)};
    }

private:
    std::size_t padding_;
    std::size_t half_;
    float edge_;
};

/// Cuts runs of loud frames into sounds.
class SoundCutter {
public:
    SoundCutter(const ScanPlan& plan, const DetectSettings& settings)
        : times_(plan.times()), frequencies_(plan.frequencies()),
          shortestS_(settings.minDurationS.value_or(0.99 * plan.windowS())),
          longestStep_(std::max<std::int64_t>(
              1, std::llround(std::ceil(
                     settings.minGapS.value_or(4 * plan.windowS()) / times_.step - 1e-9)))),
          depthDb_(static_cast<float>(settings.depthDb)) {}

    void add(const LoudFrame& loud) {
        constexpr std::size_t longestRun = 1 << 18; // bounds the memory
        if (!run_.empty() &&
            (loud.frame - run_.back().frame > longestStep_ || run_.size() == longestRun)) {
            cutRun();
        }
        run_.push_back(loud);
    }

    std::vector<Detection> finish() {
        cutRun();
        return std::move(found_);
    }

private:
    struct Reach {
        std::int64_t last;
        /// It ran into a louder sound.
        bool blocked;
    };

    /// Follows the frames within `depthDb` of `seed`, across short gaps.
    Reach reach(std::int64_t seed, std::int64_t direction, float depthDb) const {
        std::int64_t last = seed;
        for (std::int64_t i = seed + direction;
             i >= 0 && i < std::ssize(run_) &&
             std::abs(run_[i].frame - run_[last].frame) <= longestStep_;
             i += direction) {
            if (taken_[i]) {
                return {last, true};
            }
            if (run_[i].levelDb >= run_[seed].levelDb - depthDb) {
                last = i;
            }
        }
        return {last, false};
    }

    /// From the loudest frame down, each free one starts a sound, unless no dip of half the depth
    /// parts it from a louder sound: then it is that sound's echo.
    void cutRun() {
        std::vector<std::int64_t> seeds(run_.size());
        std::iota(seeds.begin(), seeds.end(), 0);
        std::ranges::stable_sort(seeds, std::greater(),
                                 [this](std::int64_t i) { return run_[i].levelDb; });
        taken_.assign(run_.size(), false);
        for (const std::int64_t seed : seeds) {
            if (taken_[seed]) {
                continue;
            }
            const auto edge = [&](std::int64_t direction) {
                const Reach far = reach(seed, direction, depthDb_);
                return far.blocked ? reach(seed, direction, depthDb_ / 2) : far;
            };
            const Reach begin = edge(-1);
            const Reach end = edge(1);
            std::fill(taken_.begin() + begin.last, taken_.begin() + end.last + 1, true);
            if (!begin.blocked && !end.blocked) {
                keep(std::span(run_).subspan(begin.last, end.last - begin.last + 1), run_[seed]);
            }
        }
        run_.clear();
    }

    void keep(std::span<const LoudFrame> sound, const LoudFrame& loudest) {
        const Interval time =
            times_.part({sound.front().frame, sound.back().frame - sound.front().frame + 1})
                .extent();
        if (time.size() < shortestS_) {
            return;
        }
        // The band is the loud frames', less a few that a click or another sound has widened.
        std::vector<std::int32_t> lows;
        std::vector<std::int32_t> highs;
        for (const LoudFrame& loud : sound) {
            if (loud.levelDb >= loudest.levelDb - 12) {
                lows.push_back(loud.lowBin);
                highs.push_back(-loud.highBin);
            }
        }
        const std::int64_t low = quantileOf<std::int32_t>(lows, 0.07);
        const std::int64_t high = -quantileOf<std::int32_t>(highs, 0.07);
        found_.push_back(
            {{time, frequencies_.part({low, high - low + 1}).extent()}, loudest.levelDb});
    }

    Grid times_;
    Grid frequencies_;
    double shortestS_;
    /// In frames, from one loud frame of a sound to the next.
    std::int64_t longestStep_;
    float depthDb_;
    std::vector<LoudFrame> run_;
    std::vector<bool> taken_;
    std::vector<Detection> found_;
};

} // namespace

std::vector<Detection> detectEnergy(const Signal& signal, const Region& searched,
                                    const DetectSettings& settings, const Task& task) {
    const Stft stft = settings.stftFor(usualWindowSize(signal.sampleRate(), searched.freq) / 2);
    const ScanPlan plan{signal, stft,
                        stft.frequencies(signal.sampleRate()).insideOrNearest(searched.freq),
                        settings.noiseWindowS};
    const LevelMeter meter(plan);
    SoundCutter cutter(plan, settings);
    scanStretches(
        plan, plan.times().inside(searched.time), task,
        [&](IndexRange stretch, const Task& part) {
            std::vector<LoudFrame> frames;
            forEachScannedFrame(plan, stretch, part, [&](const ScannedFrame& frame) {
                if (const auto loud = meter(frame)) {
                    frames.push_back(*loud);
                }
            });
            return frames;
        },
        [&](const std::vector<LoudFrame>& frames) {
            for (const LoudFrame& loud : frames) {
                cutter.add(loud);
            }
        });
    return cutter.finish();
}

} // namespace chirpscope
