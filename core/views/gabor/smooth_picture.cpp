#include "core/views/gabor/smooth_picture.h"

#include "core/views/gabor/frame.h"

#include <bit>
#include <cmath>

namespace chirpscope::gabor {
namespace {

/// Points at most this many standard deviations apart sum to a line's energy within 0.2 dB.
constexpr double widestSpacing = 1.5;

/// Adds `weight` times the mean power within each row.
void addRows(FrameAnalyser& analyser, const Raster& raster, double time, Shape shape, float weight,
             std::span<float> rows) {
    const Grid& grid = raster.frequencies;
    const std::size_t perRow = std::bit_ceil(
        static_cast<std::size_t>(std::ceil(grid.step / (widestSpacing * shape.bandwidth()))));
    const double lowest = grid.start - grid.step * (0.5 - 0.5 / static_cast<double>(perRow));
    // Whole bins are skipped by index, because a large offset would lose phase in a long window.
    const std::size_t size = raster.size * perRow;
    const double skipped = std::floor(lowest * static_cast<double>(size));
    const auto spectrum =
        analyser.spectrum(time, shape, size, lowest - skipped / static_cast<double>(size));
    std::size_t bin = wrappedBin(static_cast<std::int64_t>(skipped), size);
    const float share = weight / static_cast<float>(perRow);
    for (float& row : rows) {
        for (std::size_t i = 0; i < perRow; ++i) {
            const Sample value = spectrum[bin];
            row += share * (value.real() * value.real() + value.imag() * value.imag());
            bin = bin + 1 == size ? 0 : bin + 1;
        }
    }
}

} // namespace

TfImage smoothPicture(const Band& band, const WindowTrack& track, const Raster& raster,
                      std::size_t maxColumns, const Task& task) {
    const auto newPainter = [&]() -> FramePainter {
        return [&, analyser = std::make_shared<FrameAnalyser>(band, cleanReach)](
                   double time, std::span<float> rows) {
            const double step = raster.times.step;
            const double points = std::ceil(step / (widestSpacing * track.at(time).sigma));
            const Grid within{time - step / 2 + step / points / 2, step / points,
                              static_cast<std::size_t>(points)};
            for (std::size_t i = 0; i < within.count; ++i) {
                task.checkpoint();
                addRows(*analyser, raster, within.at(i), track.at(within.at(i)),
                        static_cast<float>(1 / points), rows);
            }
        };
    };
    return paint(band, raster, maxColumns, newPainter, task);
}

TfImage sketch(const Band& band, Shape shape, std::size_t maxColumns, const Task& task) {
    const Raster raster = Raster::of(band, 512, 256);
    const auto newPainter = [&]() -> FramePainter {
        return [&, analyser = std::make_shared<FrameAnalyser>(band, usualReach)](
                   double time, std::span<float> rows) {
            addRows(*analyser, raster, time, shape, 1, rows);
        };
    };
    return paint(band, raster, maxColumns, newPainter, task);
}

} // namespace chirpscope::gabor
