#include "core/views/superres/smooth_estimate.h"

#include "core/base/error.h"

#include <cmath>

namespace chirpscope::superres {
namespace {

/// About how many cells the picture has in the length of one long window, margins included.
double cellsPerWindow(Interval band, const Windows& windows) {
    return 2 * (band.size() + 4 / windows.shortS) * windows.longS * windows.longS / windows.stepS;
}

/// Beyond this a block would take too much memory.
constexpr double mostCellsPerWindow = 3e6;

/// Longer blocks spend less on their margins, and shorter ones stay in the processor's cache.
std::int64_t blockCount(const Region& region, const Windows& windows) {
    constexpr double bestCells = 150000;
    const double longWindows =
        std::clamp(bestCells / cellsPerWindow(region.freq, windows), 8.0, 32.0);
    // An even number shares out well.
    return 2 * std::llround(std::ceil(region.time.size() / (2 * longWindows * windows.longS)));
}

} // namespace

SmoothEstimate smoothEstimate(const ViewRequest& request, const Windows& windows,
                              const Deconvolution::Options& options, const Task& task,
                              const std::function<void(const PooledImage&)>& onGrowth) {
    if (cellsPerWindow(request.region.freq, windows) > mostCellsPerWindow) {
        throw SettingError(
            "The smooth solver and the check cannot hold windows this far apart in a band this "
            "wide. Choose closer windows, a longer step or a narrower band.");
    }
    const IndexRange frames = cellsOver(request.region.time, windows.stepS);
    const std::int64_t blockFrames = (frames.count - 1) / blockCount(request.region, windows) + 1;
    const std::int64_t blocks = (frames.count - 1) / blockFrames + 1;
    const Deconvolution deconvolution(request.signal, request.region.freq, windows, blockFrames);
    PooledImage image(Grid{0, windows.stepS, 0}.part(frames), deconvolution.frequencies(),
                      request.maxColumns);
    Tally tally{.blocks = blocks,
                .inputCells = blocks * deconvolution.inputCells(),
                .mostIterations = options.iterations};
    float peakOverNoise = 0;

    const std::int64_t perWave = 16 * static_cast<std::int64_t>(std::max(1U, task.threads));
    const auto share = [blocks](std::int64_t block) {
        return static_cast<double>(block) / static_cast<double>(blocks);
    };
    for (std::int64_t first = 0; first < blocks; first += perWave) {
        const std::int64_t end = std::min(first + perWave, blocks);
        std::vector<Fit> fits(end - first);
        std::vector<float> peaks(fits.size());
        parallelFor(fits.size(), task.slice(share(first), share(end)), [&](std::size_t i) {
            const std::int64_t start = (first + static_cast<std::int64_t>(i)) * blockFrames;
            const auto block = deconvolution.estimate(frames.first + start, options, task.inner());
            for (std::int64_t row = 0; row < std::min(blockFrames, frames.count - start); ++row) {
                image.add(start + row, block.power[row]);
            }
            fits[i] = block.fit;
            peaks[i] = block.peakOverNoise;
        });
        for (const Fit& fit : fits) {
            tally.fit.add(fit, 1);
        }
        peakOverNoise = std::max(peakOverNoise, std::ranges::max(peaks));
        if (onGrowth && end < blocks) {
            onGrowth(image);
        }
    }
    return {std::move(image).take(), tally, peakOverNoise};
}

} // namespace chirpscope::superres
