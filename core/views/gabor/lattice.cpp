#include "core/views/gabor/lattice.h"

#include "core/dsp/fft.h"

#include <cmath>
#include <numbers>

namespace chirpscope::gabor {
namespace {

/// Columns this many sigmas outside a span add nothing to it.
constexpr double marginSigmas = 4;

/// The time step at redundancy 1, in the unit sqrt(2 pi) sigma in which the window is round.
double unitStep(LatticeKind kind) {
    switch (kind) {
    case LatticeKind::Optimal:
        return std::sqrt(std::numbers::sqrt3 / 2);
    case LatticeKind::FineTime:
        return 0.5;
    case LatticeKind::FineFrequency:
        return 2;
    case LatticeKind::Rectangular:
        break;
    }
    return 1;
}

} // namespace

std::size_t Lattice::bins(Shape shape) const {
    const double ideal =
        unitStep(kind) * shape.sigma * std::sqrt(2 * std::numbers::pi * redundancy);
    const std::size_t above = fastFftSize(static_cast<std::size_t>(std::ceil(ideal)));
    const double mirrored = ideal * ideal / static_cast<double>(above);
    return fastFftSize(static_cast<std::size_t>(std::ceil(mirrored - 1e-9)));
}

std::vector<Column> latticeColumns(Lattice lattice, const WindowTrack& track, Interval span) {
    const auto widthOf = [&](std::size_t bins) {
        return static_cast<double>(bins) / lattice.redundancy;
    };
    const double end = span.high + marginSigmas * track.at(span.high).sigma;
    double edge = span.low - marginSigmas * track.at(span.low).sigma;
    std::vector<Column> columns;
    while (edge < end) {
        // The window at the start of the column's stretch only says roughly where its middle is.
        const double middle = edge + widthOf(lattice.bins(track.at(edge))) / 2;
        const std::size_t bins = lattice.bins(track.at(middle));
        const double time = edge + widthOf(bins) / 2;
        Column column{time, track.at(time), bins, 0};
        if (lattice.kind == LatticeKind::Optimal && !columns.empty()) {
            // Rows follow the sweep, and each column sits half a bin above the last.
            const Column& last = columns.back();
            const double spacing = 1 / static_cast<double>(bins);
            const double swept = (time - last.time) * (last.shape.rate + column.shape.rate) / 2;
            column.offset = std::remainder(last.offset + swept + spacing / 2, spacing);
        }
        columns.push_back(column);
        edge += widthOf(bins);
    }
    return columns;
}

} // namespace chirpscope::gabor
