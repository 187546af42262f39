#include "core/reports/timing.h"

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
            "same file, channel and label, and from the previous one of any label."};

std::vector<ValueColumn> timingColumns() {
    return {{"duration_s", "Delta Time (s)", QStringList{"Delta Time (s)"}, "s",
             "From the event's begin to its end."},
            {"gap_s", "gap_s", QStringList(), "s",
             "From the end of the previous event of its kind; negative if they overlap."},
            {"interval_s", "interval_s", QStringList(), "s",
             "From the begin of the previous event of its kind."},
            {"gap_any_s", "gap_any_s", QStringList(), "s",
             "From the end of the previous event of any label, with the same parent."},
            {"interval_any_s", "interval_any_s", QStringList(), "s",
             "From the begin of the previous event of any label, with the same parent."}};
}

EventSpacing::EventSpacing(const std::vector<Event>& events, const Thresholds& thresholds)
    : nesting_(events) {
    for (int index = 0; const Event& event : events) {
        for (const Kind& kind : {Kind{event.channel, nesting_.levelOf(index++), event.label},
                                 Kind{event.channel, anyLevel, familyOf(event)}}) {
            Times& times = byKind_[kind];
            if (!event.isCandidate()) {
                times.confirmed.emplace_back(event.time, event.id);
            }
            if (!thresholds.hides(event)) {
                times.all.emplace_back(event.time, event.id);
            }
        }
    }
    for (auto& [kind, times] : byKind_) {
        for (std::vector<Entry>* list : {&times.confirmed, &times.all}) {
            if (!std::ranges::is_sorted(*list, isEarlier, &Entry::first)) {
                std::ranges::stable_sort(*list, isEarlier, &Entry::first);
            }
        }
    }
}

std::optional<Interval> EventSpacing::previous(const Kind& kind, const Event& event) const {
    const auto times = byKind_.find(kind);
    if (times == byKind_.end()) {
        return std::nullopt;
    }
    const auto& list = event.isCandidate() ? times->second.all : times->second.confirmed;
    const auto twins = std::ranges::equal_range(list, event.time, isEarlier, &Entry::first);
    const auto found = std::ranges::find(twins, event.id, &Entry::second);
    const auto own = found == twins.end() ? twins.begin() : found;
    return own == list.begin() ? std::nullopt : std::optional(std::prev(own)->first);
}

MeasuredValues EventSpacing::of(const Event& event) const {
    const int index = nesting_.find(event);
    const int level = index == Nesting::none ? 1 : nesting_.levelOf(index);
    MeasuredValues values{event.time.size()};
    for (const Kind& kind : {Kind{event.channel, level, event.label},
                             Kind{event.channel, anyLevel, familyOf(event)}}) {
        const std::optional<Interval> before = previous(kind, event);
        values.push_back(before ? std::optional(event.time.low - before->high) : std::nullopt);
        values.push_back(before ? std::optional(event.time.low - before->low) : std::nullopt);
    }
    return values;
}

std::vector<int> nextEvents(std::span<const Event> events,
                            const std::function<bool(const Event&)>& counts) {
    std::vector<int> order;
    for (int index = 0; index < std::ssize(events); ++index) {
        if (counts(events[index])) {
            order.push_back(index);
        }
    }
    std::ranges::stable_sort(order, isEarlier, [&](int index) { return events[index].time; });
    std::vector<int> next(events.size(), Nesting::none);
    std::map<std::pair<int, QString>, int> last;
    for (const int index : order) {
        const auto [before, isFirst] =
            last.try_emplace({events[index].channel, familyOf(events[index])}, index);
        if (!isFirst) {
            next[std::exchange(before->second, index)] = index;
        }
    }
    return next;
}

} // namespace chirpscope
