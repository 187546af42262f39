#include "core/views/gabor/lattice_picture.h"

#include "core/views/gabor/frame.h"

#include <cmath>

namespace chirpscope::gabor {
namespace {

class CellPainter {
public:
    CellPainter(const Band& band, std::span<const Column> columns, bool sheared,
                const Raster& raster, const Task& task)
        : analyser_(band, cleanReach), columns_(columns), sheared_(sheared), raster_(raster),
          task_(task) {}

    void paint(double time, std::span<float> rows) {
        const std::size_t next = std::clamp<std::size_t>(firstFrom(time), 1, columns_.size() - 1);
        const std::size_t firstInside = firstFrom(time - raster_.times.step / 2);
        powers_.erase(powers_.begin(), powers_.lower_bound(std::min(next - 1, firstInside)));

        // A point belongs to the nearest lattice point, in the metric in which the window is round.
        distances_.assign(rows.size(), std::numeric_limits<double>::infinity());
        for (const std::size_t index : {next - 1, next}) {
            const Column& column = columns_[index];
            const std::vector<float>& power = powerOf(index);
            const auto bins = static_cast<double>(column.bins);
            const double lag = time - column.time;
            const double origin = column.offset + (sheared_ ? column.shape.rate * lag : 0);
            const double along = sheared_ ? lag / column.shape.sigma : lag;
            const double binWidth = sheared_ ? 1 / (bins * column.shape.bandwidth()) : 0;
            for (std::size_t row = 0; row < rows.size(); ++row) {
                const double position = (raster_.frequencies.at(row) - origin) * bins;
                const std::int64_t bin = std::llround(position);
                const double across = (position - static_cast<double>(bin)) * binWidth;
                if (const double distance = along * along + across * across;
                    distance < distances_[row]) {
                    distances_[row] = distance;
                    rows[row] = power[wrappedBin(bin, column.bins)];
                }
            }
        }
        for (std::size_t i = firstInside; i < firstFrom(time + raster_.times.step / 2); ++i) {
            raiseToPoints(i, rows);
        }
    }

private:
    std::size_t firstFrom(double time) const {
        return std::ranges::lower_bound(columns_, time, {}, &Column::time) - columns_.begin();
    }

    /// Shows each coefficient in the pixel that holds its point, however small its cell is.
    void raiseToPoints(std::size_t index, std::span<float> rows) {
        const Column& column = columns_[index];
        const std::vector<float>& power = powerOf(index);
        const Grid& grid = raster_.frequencies;
        const auto bins = static_cast<double>(column.bins);
        const Interval range = grid.extent().shifted(-column.offset);
        for (std::int64_t bin = std::llround(std::ceil(range.low * bins));
             static_cast<double>(bin) < range.high * bins; ++bin) {
            float& row = rows[grid.nearest(column.offset + static_cast<double>(bin) / bins)];
            row = std::max(row, power[wrappedBin(bin, column.bins)]);
        }
    }

    const std::vector<float>& powerOf(std::size_t index) {
        std::vector<float>& power = powers_[index];
        if (power.empty()) {
            task_.checkpoint();
            const Column& column = columns_[index];
            for (const Sample& value :
                 analyser_.spectrum(column.time, column.shape, column.bins, column.offset)) {
                power.push_back(std::norm(value));
            }
        }
        return power;
    }

    FrameAnalyser analyser_;
    std::span<const Column> columns_;
    bool sheared_;
    const Raster& raster_;
    const Task& task_;
    std::map<std::size_t, std::vector<float>> powers_;
    std::vector<double> distances_;
};

} // namespace

TfImage latticePicture(const Band& band, const WindowTrack& track, Lattice lattice,
                       const Raster& raster, std::size_t maxColumns, const Task& task) {
    const std::vector<Column> columns = latticeColumns(lattice, track, band.span());
    const bool sheared = lattice.kind == LatticeKind::Optimal;
    const auto newPainter = [&]() -> FramePainter {
        return std::bind_front(&CellPainter::paint,
                               std::make_shared<CellPainter>(band, columns, sheared, raster, task));
    };
    return paint(band, raster, maxColumns, newPainter, task);
}

} // namespace chirpscope::gabor
