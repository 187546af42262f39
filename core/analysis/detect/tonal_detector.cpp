#include "core/analysis/detect/detectors.h"
#include "core/analysis/detect/ridge_calls.h"
#include "core/analysis/detect/ridge_linker.h"
#include "core/analysis/detect/scan.h"
#include "core/analysis/peaks/noise_slopes.h"
#include "core/dsp/statistics.h"

#include <array>
#include <cmath>
#include <numbers>

namespace chirpscope {
namespace {

/// 7 dB, which one bin of noise in 150 reaches.
constexpr float standingRatio = 5;
/// How far to each side of a peak its frame is looked at, in bins of an unpadded transform.
constexpr std::int64_t flankCells = 12;
/// A sound ends this far under its peak, unless the settings say otherwise.
constexpr double usualTonalDepthDb = 35;

std::int64_t countAbove(std::span<const float> values, float level) {
    std::int32_t count = 0;
    for (const float value : values) {
        count += value > level ? 1 : 0;
    }
    return count;
}

struct PickedStretch {
    std::int64_t firstFrame = 0;
    std::vector<StandingPeak> peaks;
    /// For each frame, where its peaks end in that list.
    std::vector<std::size_t> ends;
    std::vector<Cover> covers;
};

/// Finds the peaks that stand out in a frame, and classifies only those.
class PeakPicker {
public:
    PeakPicker(const ScanPlan& plan, IndexRange band, double threshold)
        : band_(band), flank_(flankCells * plan.stft.fftSize / plan.stft.windowSize),
          threshold_(threshold) {}

    void pick(const ScannedFrame& frame, PickedStretch& picked) {
        constexpr std::int64_t stride = 16;
        const std::int64_t first = std::max<std::int64_t>(band_.first, 1);
        const auto end = std::min<std::int64_t>(band_.end(), std::ssize(frame.power) - 1);
        bool loud = false;
        for (std::int64_t from = first; from < end; from += stride) {
            // Nearly all of a frame is passed over here, in vectors.
            if (from + stride <= end &&
                countAbove({frame.ratio.data() + from, stride}, standingRatio) == 0) {
                continue;
            }
            loud = true;
            for (std::int64_t bin = from; bin < std::min(from + stride, end); ++bin) {
                if (frame.ratio[bin] > standingRatio && frame.power[bin] >= frame.power[bin - 1] &&
                    frame.power[bin] > frame.power[bin + 1]) {
                    describe(frame, bin, picked.peaks);
                }
            }
        }
        picked.ends.push_back(picked.peaks.size());
        picked.covers.push_back(loud ? coverOf(frame.ratio) : 0);
    }

private:
    Cover coverOf(std::span<const float> ratio) const {
        constexpr float covering = 3;
        const std::int64_t size = std::ssize(ratio);
        if (countAbove(ratio, covering) < std::min(size / 2, size / 20 + flank_)) {
            return 0; // no more than noise gives
        }
        Cover cover = 0;
        for (std::int64_t part = 0; part < coverParts; ++part) {
            const std::int64_t centre = (2 * part + 1) * size / (2 * coverParts);
            const std::int64_t first = std::max<std::int64_t>(centre - flank_, 0);
            const auto near = ratio.subspan(first, std::min(centre + flank_, size) - first);
            cover |= Cover{2 * countAbove(near, covering) > std::ssize(near)} << part;
        }
        return cover;
    }

    void describe(const ScannedFrame& frame, std::int64_t top, std::vector<StandingPeak>& peaks) {
        const IndexRange bins = peakAround(frame.power, top);
        const std::int64_t below = std::min(flank_, bins.first + 1);
        const std::int64_t above = std::min(flank_, std::ssize(frame.ratio) - bins.end() + 1);
        // A knock or a gust lifts at least one side of a peak along with it.
        const std::array flanks{frame.ratio.subspan(bins.first + 1 - below, below),
                                frame.ratio.subspan(bins.end() - 1, above)};
        constexpr float medianToMean = 1 / std::numbers::ln2_v<float>;
        const float highestMedian = frame.ratio[top] / (standingRatio * medianToMean);
        float background = 1;
        for (const auto flank : flanks) {
            if (2 * countAbove(flank, highestMedian) > std::ssize(flank)) {
                return;
            }
        }
        for (const auto flank : flanks) {
            // Noise alone lifts a flank by less than half, which is not worth finding.
            if (2 * countAbove(flank, 1.5F * background / medianToMean) > std::ssize(flank)) {
                sorted_.assign(flank.begin(), flank.end());
                background = std::max(background, medianToMean * quantileOf<float>(sorted_, 0.5));
            }
        }
        const auto power = frame.power.subspan(bins.first, bins.count);
        magnitudes_.resize(power.size());
        std::ranges::transform(power, magnitudes_.begin(),
                               [](float value) { return std::sqrt(value); });
        const auto strong = [&](float value) { return value >= frame.power[top] / 4; };
        const auto low = bins.first + (std::ranges::find_if(power, strong) - power.begin());
        const auto high = low + std::ranges::count_if(power, strong) - 1;
        const double lower = magnitudes_[top - bins.first - 1];
        const double upper = magnitudes_[top - bins.first + 1];
        const double bend = 2 * magnitudes_[top - bins.first] - lower - upper;
        const double shift = bend > 0 ? (upper - lower) / (2 * bend) : 0;
        const float heightDb = 10 * std::log10(frame.ratio[top] / background);
        const float vouchedDb = heightDb - 10 * std::log10(standingRatio);
        peaks.push_back({static_cast<float>(static_cast<double>(top) + shift),
                         static_cast<float>(low) - 0.5F, static_cast<float>(high) + 0.5F, heightDb,
                         heightDb + std::min(10 * std::log10(background), vouchedDb),
                         descriptor_(magnitudes_).value_or(-1) > threshold_});
    }

    /// Among the plan's bins.
    IndexRange band_;
    std::int64_t flank_;
    double threshold_;
    SlopeDescriptor descriptor_;
    std::vector<double> magnitudes_;
    std::vector<float> sorted_;
};

} // namespace

std::vector<Detection> detectTonal(const Signal& signal, const Region& searched,
                                   const DetectSettings& settings, const Task& task) {
    const double rate = signal.sampleRate();
    const Stft stft = settings.stftFor(usualWindowSize(rate, searched.freq));
    const Grid frequencies = stft.frequencies(rate);
    const double marginHz = 2 * flankCells * rate / static_cast<double>(stft.windowSize);
    const ScanPlan plan{signal, stft, frequencies.insideOrNearest(searched.freq.widened(marginHz)),
                        settings.noiseWindowS, true};
    IndexRange band = frequencies.insideOrNearest(searched.freq);
    band.first -= plan.bins.first;
    const double threshold = tonalThreshold(stft, settings.falseAlarmRate);
    const Grid times = plan.times();
    const CutRule rule = CutRule::of(times, settings.minGapS.value_or(2 * plan.windowS()),
                                     settings.depthDb.value_or(usualTonalDepthDb));
    const double shortestS = settings.minDurationS.value_or(1.99 * plan.windowS());
    std::vector<Detection> found;
    RidgeLinker linker(plan, rule.longestStep, std::llround(shortestS / times.step),
                       [&](std::vector<Ridge> ridges) {
                           std::ranges::copy_if(callsOfRidges(std::move(ridges), plan, rule),
                                                std::back_inserter(found),
                                                [&](const Detection& call) {
                                                    return call.box.time.size() >= shortestS;
                                                });
                       });
    scanStretches(
        plan, times.inside(searched.time), task,
        [&](IndexRange stretch, const Task& part) {
            PeakPicker picker(plan, band, threshold);
            PickedStretch picked;
            picked.firstFrame = stretch.first;
            forEachScannedFrame(plan, stretch, part,
                                [&](const ScannedFrame& frame) { picker.pick(frame, picked); });
            return picked;
        },
        [&](const PickedStretch& picked) {
            std::size_t begin = 0;
            for (std::int64_t i = 0; i < std::ssize(picked.ends); ++i) {
                linker.add(picked.firstFrame + i,
                           std::span(picked.peaks).subspan(begin, picked.ends[i] - begin),
                           picked.covers[i]);
                begin = picked.ends[i];
            }
        });
    linker.finish();
    return found;
}

} // namespace chirpscope
