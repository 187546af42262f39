#include "core/analysis/order_statistics.h"

#include "core/dsp/statistics.h"

#include <cmath>
#include <numeric>
#include <vector>

namespace chirpscope {

std::optional<std::size_t> percentileIndex(std::span<const double> energy, double fraction) {
    // Summed in the same order as below, so that a fraction of 1 is always reached.
    const double total = std::accumulate(energy.begin(), energy.end(), 0.0);
    if (total <= 0) {
        return std::nullopt;
    }
    std::size_t index = 0;
    double sum = energy.front();
    while (sum < fraction * total) {
        sum += energy[++index];
    }
    return index;
}

namespace {

std::vector<std::size_t> strongestFirst(std::span<const double> energy) {
    std::vector<std::size_t> cells(energy.size());
    std::iota(cells.begin(), cells.end(), 0);
    std::ranges::stable_sort(cells, std::greater(), [&](std::size_t i) { return energy[i]; });
    return cells;
}

} // namespace

std::vector<Interval> strongestStretches(std::span<const double> energy, const Grid& grid,
                                         std::size_t count) {
    std::vector<std::size_t> cells = strongestFirst(energy);
    cells.resize(std::min(count, cells.size()));
    std::ranges::sort(cells);
    std::vector<Interval> stretches;
    for (std::size_t i = 0; i < cells.size(); ++i) {
        const Interval cell = Interval::around(grid.at(cells[i]), grid.step);
        if (i > 0 && cells[i] == cells[i - 1] + 1) {
            stretches.back().high = cell.high;
        } else {
            stretches.push_back(cell);
        }
    }
    return stretches;
}

std::optional<Spread> spreadOf(std::span<const double> energy, const Grid& grid, double fraction) {
    if (!percentileIndex(energy, 0)) {
        return std::nullopt;
    }
    const auto percentile = [&](double share) { return grid.at(*percentileIndex(energy, share)); };

    std::vector<std::size_t> strongest = strongestFirst(energy);
    std::vector<double> sorted(energy.size());
    std::ranges::transform(strongest, sorted.begin(), [&](std::size_t i) { return energy[i]; });
    strongest.resize(*percentileIndex(sorted, fraction) + 1);
    const auto [first, last] = std::ranges::minmax(strongest);

    return Spread{.center = percentile(0.5),
                  .range = {percentile((1 - fraction) / 2), percentile((1 + fraction) / 2)},
                  .concentration = static_cast<double>(strongest.size()) * grid.step,
                  .extremes = {grid.at(first), grid.at(last)},
                  .peakEnergy = sorted.front(),
                  .peakAt = grid.at(strongest.front())};
}

std::optional<ContourShape> shapeOf(std::span<const double> times, std::span<const double> hertz,
                                    double timeStep, double hertzStep) {
    if (times.size() < 2) {
        return std::nullopt;
    }
    ContourShape shape;
    std::vector<double> slopes(times.size() - 1);
    double lastMoving = 0;
    for (std::size_t i = 0; i < slopes.size(); ++i) {
        // In whole bins and frames, so that rises and falls cancel exactly.
        const double slope = std::rint((hertz[i + 1] - hertz[i]) / hertzStep) /
                             std::rint((times[i + 1] - times[i]) / timeStep);
        slopes[i] = slope;
        shape.meanSlope += slope;
        shape.totalAbsSlope += std::abs(slope);
        if (slope != 0) {
            shape.inflections += slope * lastMoving < 0 ? 1 : 0;
            lastMoving = slope;
        }
    }
    const double unit = hertzStep / timeStep;
    shape.meanSlope *= unit / static_cast<double>(slopes.size());
    shape.totalAbsSlope *= unit;
    shape.meanAbsSlope = shape.totalAbsSlope / static_cast<double>(slopes.size());
    shape.medianSlope = unit * medianOf<double>(slopes);
    return shape;
}

} // namespace chirpscope
