#include "core/views/gabor/raster.h"

#include "core/views/gabor/frame.h"

#include <cmath>

namespace chirpscope::gabor {
namespace {

constexpr double leastFrames = 600;
constexpr double leastRows = 400;
constexpr double mostRows = 6000;
constexpr double largestTransform = 1 << 15;
constexpr double leastBudget = 1.2e6;
constexpr double cellsPerSample = 48;

} // namespace

Raster Raster::of(const Band& band, double frames, double rows) {
    const Interval inside = band.frequencies();
    const std::size_t size = frameSize(std::min(rows / inside.size(), largestTransform));
    const double rowStep = 1 / static_cast<double>(size);
    const double rowCount = std::ceil(inside.size() / rowStep) + 1;
    const double step = band.span().size() / std::ceil(frames);
    return {{band.span().low + step / 2, step, static_cast<std::size_t>(std::ceil(frames))},
            {inside.low, rowStep, static_cast<std::size_t>(rowCount)},
            size};
}

Raster Raster::suiting(const Band& band, const WindowTrack& track) {
    const double samples = band.span().size();
    double frames = leastFrames;
    double rows = leastRows;
    for (const Knot& knot : track.knots()) {
        // A sweep crosses a row sooner than the window passes, and would be drawn as beads.
        const double crossing = knot.shape.sigma / std::hypot(1, knot.shape.shear());
        frames = std::max(frames, samples / std::max(0.7 * crossing, knot.shape.sigma / 16));
        rows = std::max(rows, band.frequencies().size() / (0.7 * knot.shape.bandwidth()));
    }
    const double budget = std::max(leastBudget, cellsPerSample * samples);
    const double shrink = std::sqrt(std::min(1.0, budget / (frames * rows)));
    rows = std::clamp(rows * shrink, leastRows, std::min(mostRows, budget / leastFrames));
    return of(band, std::min(frames, budget / rows), rows);
}

TfImage paint(const Band& band, const Raster& raster, std::size_t maxColumns,
              const std::function<FramePainter()>& newPainter, const Task& task) {
    const Grid& times = raster.times;
    const Grid& rows = raster.frequencies;
    PooledImage image({band.seconds(times.start), band.seconds(times.step), times.count},
                      {band.hertz(rows.start), rows.step * band.sampleRate(), rows.count},
                      maxColumns);
    constexpr std::size_t perJob = 128;
    const auto scale = static_cast<float>(band.densityScale());
    parallelFor((times.count + perJob - 1) / perJob, task, [&](std::size_t job) {
        const FramePainter painter = newPainter();
        std::vector<float> power(rows.count);
        for (std::size_t k = job * perJob; k < std::min(times.count, (job + 1) * perJob); ++k) {
            task.checkpoint();
            std::ranges::fill(power, 0.0F);
            painter(times.at(k), power);
            for (float& value : power) {
                value = std::min(value * scale, std::numeric_limits<float>::max());
            }
            image.add(k, power);
        }
    });
    return std::move(image).take();
}

} // namespace chirpscope::gabor
