#pragma once

#include "core/base/region.h"
#include "core/views/gabor/shape.h"

namespace chirpscope::gabor {

enum class LatticeKind {
    /// Hexagonal, stretched and sheared as the window is.
    Optimal,
    /// Stretched as the window is, but not sheared.
    Rectangular,
    /// Rectangular, with twice the columns and half the bins.
    FineTime,
    /// Rectangular, with half the columns and twice the bins.
    FineFrequency,
};

struct Lattice {
    LatticeKind kind = LatticeKind::Optimal;
    /// Coefficients for each sample of the band; above 1.
    double redundancy = 4;

    /// The number of bins in a column: the nearest size with a fast transform.
    std::size_t bins(Shape shape) const;
};

/// The points of a lattice at one time: the frequencies offset + k / bins.
struct Column {
    double time = 0;
    Shape shape;
    std::size_t bins = 0;
    double offset = 0;
};

/// The columns whose windows reach into `span`, in time order. Each stands for bins / redundancy
/// samples, so the redundancy is exact. Under a constant window they form a true lattice; under a
/// changing one the spacing follows it, because no fixed lattice is stable for all windows.
std::vector<Column> latticeColumns(Lattice lattice, const WindowTrack& track, Interval span);

} // namespace chirpscope::gabor
