#pragma once

#include "core/analysis/measurements.h"
#include "core/base/setting.h"
#include "core/document/nesting.h"
#include "core/document/thresholds.h"
#include "core/tables/table_writer.h"

// What follows from where events lie among the others, and not from their sound.
namespace chirpscope {

extern const Setting timingSetting;

/// `duration_s`, `gap_s`, `interval_s`, `gap_any_s` and `interval_any_s`.
std::vector<ValueColumn> timingColumns();

/// Finds the event before any of one recording's on its channel: the one with the same label and
/// level, and the one with the same parent. A confirmed event counts from a confirmed one, and a
/// candidate from either. Events at equal times keep their order.
class EventSpacing {
public:
    /// Candidates under their thresholds do not count.
    EventSpacing(const std::vector<Event>& events, const Thresholds& thresholds);

    /// The values of timingColumns().
    MeasuredValues of(const Event& event) const;

private:
    /// An event's time and id.
    using Entry = std::pair<Interval, QString>;
    /// Each in order of time.
    struct Times {
        std::vector<Entry> confirmed;
        std::vector<Entry> all;
    };
    /// The channel, and then the level and the label, or else `anyLevel` and the parent.
    using Kind = std::tuple<int, int, QString>;
    static constexpr int anyLevel = 0;

    std::optional<Interval> previous(const Kind& kind, const Event& event) const;

    Nesting nesting_;
    std::map<Kind, Times> byKind_;
};

/// For each of one recording's events, the index of the next in time with the same channel and
/// parent, or Nesting::none. Those that do not count are passed over, and have no next.
std::vector<int> nextEvents(std::span<const Event> events,
                            const std::function<bool(const Event&)>& counts);

} // namespace chirpscope
