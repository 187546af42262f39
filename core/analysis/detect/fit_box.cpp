#include "core/analysis/detect/fit_box.h"

#include "core/analysis/detect/scan.h"
#include "core/analysis/order_statistics.h"

#include <array>
#include <cmath>

namespace chirpscope {
namespace {

/// 8 dB. The mean of three by three cells of noise all but never reaches it.
constexpr float audibleRatio = 6.3F;
/// 25 dB. Cells further under the strongest are not part of the sound.
constexpr float fittedRangeRatio = 316;

/// Calls `onCell(frame, bin, ratio)`, both counted within the box, for each cell that is audible
/// both by itself and as the mean of its neighbourhood. `ratio` is the lesser of the two.
void forEachAudibleCell(const ScanPlan& plan, IndexRange frames, const Task& task,
                        const std::function<void(std::int64_t, std::int64_t, float)>& onCell) {
    const std::int64_t bins = plan.bins.count;
    std::array<std::vector<float>, 3> recent;
    recent.fill(std::vector<float>(bins + 2));
    std::int64_t middle = -1;
    const auto advance = [&](std::span<const float> ratio) {
        std::ranges::rotate(recent, recent.begin() + 1);
        std::ranges::fill(recent[2], 0.0F);
        std::ranges::copy(ratio, recent[2].begin() + 1);
        for (std::int64_t bin = 0; bin < bins; ++bin) {
            if (recent[1][bin + 1] > audibleRatio) {
                float sum = 0;
                for (const std::vector<float>& row : recent) {
                    sum += row[bin] + row[bin + 1] + row[bin + 2];
                }
                if (sum > 9 * audibleRatio) {
                    onCell(middle, bin, std::min(recent[1][bin + 1], sum / 9));
                }
            }
        }
        ++middle;
    };
    forEachScannedFrame(plan, frames, task,
                        [&](const ScannedFrame& frame) { advance(frame.ratio); });
    advance({});
}

/// All of `weights` but a stray two-hundredth at each end.
Interval bulkOf(const Grid& grid, std::span<const double> weights) {
    const auto first = static_cast<std::int64_t>(*percentileIndex(weights, 0.005));
    const auto last = static_cast<std::int64_t>(*percentileIndex(weights, 0.995));
    return grid.part({first, last - first + 1}).extent();
}

std::optional<Region> fitOnce(const Signal& signal, const Region& box, const Task& task) {
    const std::int64_t size = windowSizeFor(box, signal.sampleRate());
    const Stft stft{size, size, size / 2, Window::Hann};
    const ScanPlan plan{signal, stft,
                        stft.frequencies(signal.sampleRate()).insideOrNearest(box.freq),
                        std::max(leastNoiseWindowS, 3 * box.time.size()), true};
    const IndexRange frames = plan.times().inside(box.time);
    float strongest = 0;
    forEachAudibleCell(plan, frames, task.slice(0, 0.5),
                       [&](auto, auto, float ratio) { strongest = std::max(strongest, ratio); });
    if (strongest == 0) {
        return std::nullopt;
    }
    const float least = std::max(audibleRatio, strongest / fittedRangeRatio);
    std::vector<double> inTime(frames.count);
    std::vector<double> inFrequency(plan.bins.count);
    forEachAudibleCell(plan, frames, task.slice(0.5, 1),
                       [&](std::int64_t frame, std::int64_t bin, float ratio) {
                           if (ratio >= least) {
                               const double weight = 0.1 + std::log(ratio / least);
                               inTime[frame] += weight;
                               inFrequency[bin] += weight;
                           }
                       });
    return Region{bulkOf(plan.times().part(frames), inTime),
                  bulkOf(plan.frequencies(), inFrequency)}
        .clippedTo(box);
}

} // namespace

std::optional<Region> fitBox(const Signal& signal, const Region& box, const Task& task) {
    const Region loose = box.clippedTo(signal.bounds());
    if (loose.time.size() <= 0 || loose.freq.size() <= 0) {
        return std::nullopt;
    }
    const auto rough = fitOnce(signal, loose, task.slice(0, 0.7));
    if (!rough) {
        return std::nullopt;
    }
    // Again, through the window that suits the sound rather than the loose box.
    const Region near = Region{rough->time.widened(rough->time.size() / 4),
                               rough->freq.widened(rough->freq.size() / 4)}
                            .clippedTo(loose);
    return fitOnce(signal, near, task.slice(0.7, 1)).value_or(*rough);
}

} // namespace chirpscope
