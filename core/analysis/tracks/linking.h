#pragma once

#include "core/analysis/tracks/track.h"
#include "core/dsp/signal.h"

#include <optional>

namespace chirpscope::tracking {

/// Decides afresh what continues what. Tracks are cut where they run into each other, and then all
/// ends are paired by how smoothly frequency, rate and level carry across. That undoes swaps at
/// crossings and near misses, and bridges fades of up to `longestGapS`.
std::vector<Track> relink(const Signal& signal, const std::vector<Track>& tracks,
                          std::optional<double> longestGapS);

/// Adds `later` to `earlier`, which were cut apart at `seamS`, joining those that meet there.
void stitch(std::vector<Track>& earlier, std::vector<Track> later, double seamS);

} // namespace chirpscope::tracking
