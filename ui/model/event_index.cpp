#include "ui/model/event_index.h"

namespace chirpscope::ui {

EventIndex::EventIndex(const std::vector<Run>& runs, double threshold) {
    std::vector<Entry>& all = channels_[anyChannel];
    std::size_t count = 0;
    for (const Run& run : runs) {
        count += run.events.size();
    }
    all.reserve(count);
    for (const Run& run : runs) {
        int row = run.firstRow;
        for (const Event& event : run.events) {
            if (!event.candidateScore || *event.candidateScore >= threshold) {
                all.push_back({.time = event.time, .row = row, .channel = event.channel});
            }
            ++row;
        }
    }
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

std::vector<int> EventIndex::rowsIn(int channel, Interval time, std::size_t most) const {
    const auto entries = entriesOf(channel);
    std::vector<int> rows;
    for (auto entry = std::ranges::lower_bound(entries, time.low, {}, &Entry::reach);
         entry != entries.end() && entry->time.low <= time.high && rows.size() < most; ++entry) {
        if (entry->time.high >= time.low) {
            rows.push_back(entry->row);
        }
    }
    return rows;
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
