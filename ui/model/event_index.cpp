#include "ui/model/event_index.h"

#include <numeric>

namespace chirpscope::ui {

bool lacksBand(const Event& event) {

    return event.lowHz.value_or(0) == 0 && event.highHz.value_or(birdNetTopHz) == birdNetTopHz;
}

EventIndex::EventIndex(std::vector<Entry> entries) {
    std::vector<Entry>& all = channels_[anyChannel] = std::move(entries);
    const auto begin = [](const Entry& entry) { return entry.time.low; };
    // Most lists are in order of time, but for the boxes that were added last.
    const auto added = std::ranges::is_sorted_until(all, {}, begin);
    std::ranges::stable_sort(added, all.end(), {}, begin);
    std::ranges::inplace_merge(all, added, {}, begin);
    const auto channelOf = [](const Entry& entry) { return entry.channel; };
    if (std::ranges::adjacent_find(all, std::not_equal_to(), channelOf) != all.end()) {
        for (const Entry& entry : all) {
            if (entry.channel != anyChannel) {
                channels_[entry.channel].push_back(entry);
            }
        }
    }
    for (auto& channel : channels_) {
        double reach = std::numeric_limits<double>::lowest();
        for (Entry& entry : channel.second) {
            entry.reach = reach = std::max(reach, entry.time.high);
        }
    }
}

std::span<const EventIndex::Entry> EventIndex::entriesOf(int channel) const {
    // Events that are all on one channel are listed only once.
    const std::vector<Entry>& all = channels_.at(anyChannel);
    if (channels_.size() == 1 && !all.empty() && all.front().channel == channel) {
        return all;
    }
    const auto found = channels_.find(channel);
    return found == channels_.end() ? std::span<const Entry>() : found->second;
}

void EventIndex::stackInTiers(int mostTiers) {
    // Events that meet may overlap by this much once their times have been rounded.
    constexpr double roundingS = 1e-6;
    for (auto& channel : channels_) {
        const auto levelOf = [&](const Entry& entry) {
            return std::min(entry.level, mostTiers) - 1;
        };
        std::vector ends(mostTiers, std::vector(mostTiers, std::numeric_limits<double>::lowest()));
        std::vector<int> firstTiers(mostTiers + 1);
        for (Entry& entry : channel.second) {
            std::vector<double>& own = ends[levelOf(entry)];
            const auto end = std::find_if(own.begin(), own.end() - 1, [&](double last) {
                return last <= entry.time.low + roundingS;
            });
            entry.tier = static_cast<int>(end - own.begin());
            *end = std::max(*end, entry.time.high);
            int& count = firstTiers[levelOf(entry) + 1];
            count = std::max(count, entry.tier + 1);
        }
        std::partial_sum(firstTiers.begin(), firstTiers.end(), firstTiers.begin());
        for (Entry& entry : channel.second) {
            entry.tier += firstTiers[levelOf(entry)];
        }
    }
}

int EventIndex::tierCount(int channel) const {
    const auto entries = entriesOf(channel);
    return entries.empty() ? 0 : std::ranges::max(entries, {}, &Entry::tier).tier + 1;
}

std::vector<EventIndex::Entry> EventIndex::entriesIn(int channel, Interval time,
                                                     std::size_t most) const {
    const auto entries = entriesOf(channel);
    std::vector<Entry> found;
    for (auto entry = std::ranges::lower_bound(entries, time.low, {}, &Entry::reach);
         entry != entries.end() && entry->time.low <= time.high && found.size() < most; ++entry) {
        if (entry->time.high >= time.low) {
            found.push_back(*entry);
        }
    }
    return found;
}

std::vector<bool> EventIndex::occupied(int channel, Interval time, int columns) const {
    const auto entries = entriesOf(channel);
    const double step = time.size() / columns;
    std::vector<bool> marks(columns);
    const Entry* first = entries.data();
    const Entry* const end = first + entries.size();
    for (int column = 0; column < columns; ++column) {
        const double start = time.low + column * step;
        // The first event to reach this far is also the one that begins soonest.
        // Searched by hand: this runs for each pixel of each frame, in code that is barely
        // optimised.
        for (const Entry* last = end; first < last && first->reach < start;) {
            const Entry* middle = first + (last - first) / 2;
            if (middle->reach < start) {
                first = middle + 1;
            } else {
                last = middle;
            }
        }
        marks[column] = first != end && first->time.low <= start + step;
    }
    return marks;
}

} // namespace chirpscope::ui
