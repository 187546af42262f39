#include "core/reports/timing.h"

#include <numeric>

namespace chirpscope {
namespace {

constexpr auto isEarlier = [](const Interval& a, const Interval& b) {
    return std::pair(a.low, a.high) < std::pair(b.low, b.high);
};

} // namespace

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

EventSpacing::EventSpacing(const std::vector<Event>& events, double threshold) {
    for (const Event& event : events) {
        Times& times = byChannelAndLabel_[{event.channel, event.label}];
        if (!event.candidateScore) {
            times.confirmed.push_back(event.time);
        }
        if (event.candidateScore.value_or(threshold) >= threshold) {
            times.all.push_back(event.time);
        }
    }
    for (auto& [kind, times] : byChannelAndLabel_) {
        for (std::vector<Interval>* list : {&times.confirmed, &times.all}) {
            if (!std::ranges::is_sorted(*list, isEarlier)) {
                std::ranges::sort(*list, isEarlier);
            }
        }
    }
}

MeasuredValues EventSpacing::of(const Event& event) const {
    const Interval time = event.time;
    if (const auto kind = byChannelAndLabel_.find({event.channel, event.label});
        kind != byChannelAndLabel_.end()) {
        const auto& list = event.candidateScore ? kind->second.all : kind->second.confirmed;
        if (const auto own = std::ranges::lower_bound(list, time, isEarlier); own != list.begin()) {
            return {time.size(), time.low - std::prev(own)->high, time.low - std::prev(own)->low};
        }
    }
    return {time.size(), std::nullopt, std::nullopt};
}

} // namespace chirpscope
