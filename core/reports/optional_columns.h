#pragma once

#include "core/analysis/measurements.h"
#include "core/reports/measure_options.h"

namespace chirpscope {

/// A column that a setting adds after those of measurements().
struct OptionalColumn {
    std::string key;
    /// Unique within the group.
    std::string title;
    std::string unit;
    std::string help;
    /// Raven's column for the same measure, if it has one.
    std::string ravenName{};
    std::string group{};
};

std::vector<OptionalColumn> optionalColumns(const MeasureOptions& options);

/// One for each of those columns. `energy` is that of `box` under the same options.
/// `integerBits` is the recording's.
MeasuredValues optionalValues(const Signal& signal, int integerBits, Region box,
                              const EnergyDistribution& energy, const MeasureOptions& options,
                              const Task& task);

} // namespace chirpscope
