#include "core/reports/timing.h"

#include <numeric>

namespace chirpscope {

const Setting timingSetting{
    .key = "timing",
    .title = "Timing",
    .kind = Setting::Kind::Flag,
    .fallback = "off",
    .help = "Add each event's duration, and its gap and interval from the previous event with the "
            "same file, channel and label."};

std::vector<ValueColumn> timingColumns() {
    return {{"duration_s", "Delta Time (s)", QStringList{"Delta Time (s)"}, "s",
             "From the event's begin to its end."},
            {"gap_s", "gap_s", QStringList(), "s",
             "From the end of the previous event of its kind; negative if they overlap."},
            {"interval_s", "interval_s", QStringList(), "s",
             "From the begin of the previous event of its kind."}};
}

std::vector<MeasuredValues> timingOf(const std::vector<Event>& events) {
    const auto kindOf = [](const Event& event) {
        return std::tie(event.file, event.channel, event.label);
    };
    std::vector<std::size_t> order(events.size());
    std::iota(order.begin(), order.end(), 0);
    std::ranges::stable_sort(order, {}, [&](std::size_t row) {
        return std::pair(events[row].time.low, events[row].time.high);
    });
    std::map<decltype(kindOf(events.front())), Interval> latest;
    std::vector<MeasuredValues> values(events.size(), MeasuredValues(3));
    for (const std::size_t row : order) {
        const Interval time = events[row].time;
        values[row][0] = time.size();
        if (const auto [previous, isFirst] = latest.try_emplace(kindOf(events[row]), time);
            !isFirst) {
            values[row][1] = time.low - previous->second.high;
            values[row][2] = time.low - previous->second.low;
            previous->second = time;
        }
    }
    return values;
}

} // namespace chirpscope
