#pragma once

#include "core/analysis/measurements.h"
#include "core/base/setting.h"
#include "core/tables/table_writer.h"

// The columns that come from where events lie among the others, and not from their sound.
namespace chirpscope {

extern const Setting timingSetting;

/// `duration_s`, `gap_s` and `interval_s`.
std::vector<ValueColumn> timingColumns();

/// Those values for each of `events`, in their order. The last two count from the previous event
/// in time that has the same file, channel and label, and are empty for the first.
std::vector<MeasuredValues> timingOf(const std::vector<Event>& events);

} // namespace chirpscope
