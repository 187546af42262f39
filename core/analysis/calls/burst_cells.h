#pragma once

#include "core/analysis/calls/spectra.h"
#include "core/analysis/removal/cells.h"

namespace chirpscope::calling {

/// The short-window spectrogram in which bursts are sought, with its noise.
struct BurstCells {
    /// Holds the bins up to `topHz`, through a window of `size` samples.
    BurstCells(const Clip& clip, int size, double topHz, const Task& task);

    /// The sum over the bins of a cosine is its squared amplitude.
    removing::Cells power;
    std::vector<float> noise;
    std::vector<double> timesS;
    double stepS;
    double binHz;

    /// The band that these bins cover.
    Interval bandOf(IndexRange bins) const {
        return {std::max(static_cast<double>(bins.first) - 0.5, 0.0) * binHz,
                (static_cast<double>(bins.end()) - 0.5) * binHz};
    }
    double powerIn(std::int64_t frame, IndexRange bins) const;
};

} // namespace chirpscope::calling
