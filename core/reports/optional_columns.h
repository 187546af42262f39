#pragma once

#include "core/analysis/measurements.h"
#include "core/document/event.h"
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
    /// As ValueColumn::words.
    QStringList words{};
};

std::vector<OptionalColumn> optionalColumns(const MeasureOptions& options);

/// One for each of those columns. `energy` is that of `event` under the same options, and
/// `elements` are the times of its own elements. `integerBits` is the recording's.
MeasuredValues optionalValues(const Signal& signal, int integerBits, const Event& event,
                              std::span<const Interval> elements, const EnergyDistribution& energy,
                              const MeasureOptions& options, const Task& task);

} // namespace chirpscope
