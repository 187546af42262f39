#include "core/analysis/calls/burst_cells.h"

#include "core/analysis/removal/noise_estimate.h"

#include <numbers>
#include <numeric>

namespace chirpscope::calling {

BurstCells::BurstCells(const Clip& clip, int size, double topHz, const Task& task)
    : stepS(size / 2.0 / clip.rate), binHz(clip.rate / size) {
    constexpr auto noiseBandwidthBins =
        static_cast<float>(sigmasInAWindow * std::numbers::inv_sqrtpi / 2);
    // Whatever lies this far under the loudest cell is as good as digital silence.
    constexpr float faintestShare = 1e-9F;
    constexpr std::int64_t mostNoiseFrames = 1024;
    const int bins = static_cast<int>(std::min(topHz / binHz + 2, size / 2.0 + 1));
    const FrameGrid grid = clip.landmarks.grid(size / 2);
    Spectra spectra(clip, size, bins);
    power.values.reserve(grid.centres.size() * bins);
    for (const std::int64_t centre : grid.centres) {
        // A frame that reaches out of the clip has a click in it.
        if (centre >= size / 2 && centre + size / 2 <= std::ssize(clip.samples)) {
            timesS.push_back(clip.timeOf(spectra.moveTo(centre)));
            power.values.insert(power.values.end(), spectra.powers().begin(),
                                spectra.powers().end());
        }
    }
    power.frames = std::ssize(timesS);
    power.bins = bins;
    if (timesS.empty()) {
        return;
    }
    const float faintest =
        std::max(faintestShare * static_cast<float>(kernels::extremes(power.values).high), 1e-25F);
    for (float& cell : power.values) {
        cell = std::max(cell / noiseBandwidthBins, faintest);
    }
    // The frames are counted from the anchor, so that the same ones serve wherever the clip starts.
    const std::int64_t stride = 1 + power.frames / mostNoiseFrames;
    const std::int64_t anchor =
        std::ranges::lower_bound(timesS, clip.timeOf(grid.centres[grid.anchor]) - stepS / 2) -
        timesS.begin();
    removing::Cells some(0, bins);
    for (std::int64_t frame = anchor % stride; frame < power.frames; frame += stride) {
        some.values.insert(some.values.end(), power[frame].begin(), power[frame].end());
        ++some.frames;
    }
    noise = removing::estimateNoise(some, {}, task);
}

double BurstCells::powerIn(std::int64_t frame, IndexRange bins) const {
    const auto cells = power[frame].subspan(bins.first, bins.count);
    return std::accumulate(cells.begin(), cells.end(), 0.0);
}

} // namespace chirpscope::calling
