#include "core/views/gabor/smooth_picture.h"

#include "core/dsp/kernels.h"
#include "core/views/gabor/frame.h"

#include <bit>
#include <cmath>

namespace chirpscope::gabor {
namespace {

/// Points at most this many standard deviations apart miss a peak by at most 2.4 dB.
constexpr double widestSpacing = 1.5;

void raiseRows(FrameAnalyser& analyser, const Raster& raster, double time, Shape shape,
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
    if (perRow == 1) {
        const std::size_t before = std::min(rows.size(), size - bin);
        kernels::raiseToPower(spectrum.subspan(bin, before), rows);
        kernels::raiseToPower(spectrum.first(rows.size() - before), rows.subspan(before));
        return;
    }
    for (float& row : rows) {
        for (std::size_t i = 0; i < perRow; ++i) {
            row = std::max(row, std::norm(spectrum[bin]));
            bin = bin + 1 == size ? 0 : bin + 1;
        }
    }
}

} // namespace

TfImage smoothPicture(const Band& band, const WindowTrack& track, const Raster& raster,
                      std::size_t maxColumns, const Task& task) {
    const auto newPainter = [&]() -> FramePainter {
        return [&, analyser = std::make_shared<FrameAnalyser>(band, 5)](double time,
                                                                        std::span<float> rows) {
            const double step = raster.times.step;
            const double points = std::ceil(step / (widestSpacing * track.at(time).sigma));
            const Grid within{time - step / 2 + step / points / 2, step / points,
                              static_cast<std::size_t>(points)};
            for (std::size_t i = 0; i < within.count; ++i) {
                task.checkpoint();
                raiseRows(*analyser, raster, within.at(i), track.at(within.at(i)), rows);
            }
        };
    };
    return paint(band, raster, maxColumns, newPainter, task);
}

TfImage sketch(const Band& band, Shape shape, std::size_t maxColumns, const Task& task) {
    const Raster raster = Raster::of(band, 512, 256);
    const auto newPainter = [&]() -> FramePainter {
        return [&, analyser = std::make_shared<FrameAnalyser>(band, 4)](double time,
                                                                        std::span<float> rows) {
            raiseRows(*analyser, raster, time, shape, rows);
        };
    };
    return paint(band, raster, maxColumns, newPainter, task);
}

} // namespace chirpscope::gabor
