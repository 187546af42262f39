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

/// Finds the event before any of one recording's, for a table that is edited and filtered. A
/// confirmed event counts from a confirmed one, and a candidate from either.
class EventSpacing {
public:
    /// Candidates under `threshold` do not count.
    EventSpacing(const std::vector<Event>& events, double threshold);

    /// The values of timingColumns().
    MeasuredValues of(const Event& event) const;

private:
    /// Each in order of time.
    struct Times {
        std::vector<Interval> confirmed;
        std::vector<Interval> all;
    };

    std::map<std::pair<int, QString>, Times> byChannelAndLabel_;
};

} // namespace chirpscope
