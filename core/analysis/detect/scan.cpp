#include "core/analysis/detect/scan.h"

#include "core/dsp/kernels.h"

#include <cmath>

namespace chirpscope {
namespace {

/// The power of two nearest to `samples`, within the sizes that a window may have.
std::int64_t nearestWindowSize(double samples) {
    return std::int64_t{1} << std::lround(std::log2(std::clamp(samples, 32.0, 32768.0)));
}

} // namespace

void forEachScannedFrame(const ScanPlan& plan, IndexRange frames, const Task& task,
                         const std::function<void(const ScannedFrame&)>& onFrame) {
    if (frames.count <= 0) {
        return;
    }
    NoiseFloor floor(plan);
    PeakSpectrum spectrum(plan.signal, plan.stft);
    spectrum.expectUpTo(frames.end());
    std::vector<float> whitening(plan.bins.count);
    std::vector<float> ratio(plan.bins.count);
    for (std::int64_t frame = frames.first; frame < frames.end();) {
        task.report(static_cast<double>(frame - frames.first) / static_cast<double>(frames.count));
        const NoiseFloor::Block block = floor.blockAt(frame, task);
        std::ranges::transform(block.density, whitening.begin(),
                               [](float density) { return 1 / density; });
        for (; frame < std::min(block.frames.end(), frames.end()); ++frame) {
            const auto power =
                spectrum.over({frame, 1}, task).subspan(plan.bins.first, plan.bins.count);
            kernels::multiply(power, whitening, ratio);
            onFrame({frame, power, ratio, block.density});
        }
    }
}

std::int64_t usualWindowSize(double sampleRate, Interval band) {
    const double usual = sampleRate > 150'000 ? 512 : std::max(256.0, 0.02 * sampleRate);
    return nearestWindowSize(std::max(usual, 24 * sampleRate / band.size()));
}

std::int64_t windowSizeFor(const Region& box, double sampleRate) {
    return nearestWindowSize(sampleRate * std::sqrt(2 * box.time.size() / box.freq.size()));
}

} // namespace chirpscope
