#pragma once

#include "core/analysis/peaks/peak_settings.h"
#include "core/tables/plain_table.h"

namespace chirpscope {

/// Which peaks to list, and how.
struct PeakListing {
    Region region;
    PeakSettings settings{};
    bool tonalOnly = false;
    std::optional<double> lowestLevelDb{};
    char separator = ',';
};

/// Hands `write` a table with one row a peak, piece by piece: an hour has tens of millions.
void writePeakTable(const Signal& signal, const PeakListing& listing, const Task& task,
                    const TextSink& write);

} // namespace chirpscope
