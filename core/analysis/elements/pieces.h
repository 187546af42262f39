#pragma once

#include "core/analysis/elements/band_powers.h"

namespace chirpscope::splitting {

/// A stretch of time that is an element while the fineness is at least `from` and under `to`.
struct Piece {
    Interval time;
    double from = 0;
    double to = 0;

    bool showsAt(double fineness) const { return fineness >= from && fineness < to; }
};

/// The elements at every fineness from 0 to 1. Those that show together are in order of time.
/// `quiet` is from quietPowers(), and `bounds` is the time of the box.
std::vector<Piece> piecesOf(const BandPowers& powers, std::span<const double> quiet,
                            Interval bounds, const Task& task);

} // namespace chirpscope::splitting
