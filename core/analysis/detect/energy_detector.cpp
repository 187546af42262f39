#include "core/analysis/detect/detectors.h"
#include "core/analysis/detect/scan.h"
#include "core/analysis/detect/sound_cutter.h"

#include <cmath>
#include <numeric>

namespace chirpscope {
namespace {

/// A sound ends this far under its peak, unless the settings say otherwise.
constexpr double usualEnergyDepthDb = 20;
/// Its band is that of the frames this near its peak, less this share of them at each edge.
constexpr float bandDepthDb = 12;
constexpr double bandStrays = 0.07;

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
        const std::size_t size = frame.ratio.size();
        const std::size_t width = std::min(2 * half_, size);
        const auto sum = [&](std::size_t first, std::size_t count) {
            return std::reduce(frame.ratio.data() + first, frame.ratio.data() + first + count);
        };
        float loudest = 0;
        std::size_t begin = size;
        std::size_t end = 0;
        const auto consider = [&](float total, std::size_t first) {
            if (total >= edge_ * static_cast<float>(width)) {
                loudest = std::max(loudest, total);
                begin = std::min(begin, first);
                end = first + width;
            }
        };
        float previous = sum(0, half_);
        for (std::size_t first = half_; first + half_ <= size; first += half_) {
            const float next = sum(first, half_);
            consider(previous + next, first - half_);
            previous = next;
        }
        consider(sum(size - width, width), size - width);
        if (loudest == 0) {
            return std::nullopt;
        }
        const auto loud = frame.ratio.subspan(begin, end - begin);
        const float top = std::ranges::max(loud);
        const auto holds = [least = std::min(top, std::max(8.0F, top / 100))](float value) {
            return value >= least;
        };
        const auto binOf = [&](const float& value) {
            return static_cast<std::int32_t>(&value - frame.ratio.data());
        };
        return LoudFrame{frame.index, 10 * std::log10(loudest / static_cast<float>(width)),
                         binOf(*std::ranges::find_if(loud, holds)),
                         binOf(*std::find_if(loud.rbegin(), loud.rend(), holds))};
    }

private:
    std::size_t padding_;
    std::size_t half_;
    float edge_;
};

} // namespace

std::vector<Detection> detectEnergy(const Signal& signal, const Region& searched,
                                    const DetectSettings& settings, const Task& task) {
    const Stft stft = settings.stftFor(usualWindowSize(signal.sampleRate(), searched.freq) / 2);
    const ScanPlan plan{signal, stft,
                        stft.frequencies(signal.sampleRate()).insideOrNearest(searched.freq),
                        settings.noiseWindowS};
    const LevelMeter meter(plan);
    const Grid times = plan.times();
    const CutRule rule = CutRule::of(times, settings.minGapS.value_or(4 * plan.windowS()),
                                     settings.depthDb.value_or(usualEnergyDepthDb));
    const double shortestS = settings.minDurationS.value_or(0.99 * plan.windowS());
    std::vector<LoudFrame> run;
    std::vector<Detection> found;
    const auto endRun = [&] {
        for (const auto sound : cutIntoSounds(run, rule)) {
            const Region box =
                boxOfSound(sound, times, plan.frequencies(), bandDepthDb, bandStrays);
            if (box.time.size() >= shortestS) {
                found.push_back({box, std::ranges::max(sound, {}, &LoudFrame::levelDb).levelDb});
            }
        }
        run.clear();
    };
    scanStretches(
        plan, times.inside(searched.time), task,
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
            constexpr std::size_t longestRun = 1 << 16; // bounds the memory
            for (const LoudFrame& loud : frames) {
                if (!run.empty() && (loud.frame - run.back().frame > rule.longestStep ||
                                     run.size() == longestRun)) {
                    endRun();
                }
                run.push_back(loud);
            }
        });
    endRun();
    return found;
}

} // namespace chirpscope
