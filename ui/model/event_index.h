#pragma once

#include "core/document/event.h"

#include <map>
#include <span>

namespace chirpscope::ui {

/// BirdNET listens from 0 Hz to this.
inline constexpr double birdNetTopHz = 15'000;

/// Whether an event says nothing about frequency. BirdNET gives each of its events the band that
/// it listens to, so that counts as none.
bool lacksBand(const Event& event);

/// Events in order of time, so that drawing a view costs what is in it and not what is in the list.
class EventIndex {
public:
    /// Stands for every channel.
    static constexpr int anyChannel = 0;

    struct Entry {
        Interval time;
        int row = 0;
        int channel = 1;
        /// As Nesting::levelOf().
        int level = 1;
        /// From 0. It is set only by stackInTiers().
        int tier = 0;
        /// The latest end of this event and of all before it.
        double reach = 0;
    };

    explicit EventIndex(std::vector<Entry> entries);

    /// Puts each event in the first tier of its level in which it overlaps no other. Those that fit
    /// in none of `mostTiers` share the last, and so do the levels past that number.
    void stackInTiers(int mostTiers);
    /// Zero if the channel has no events.
    int tierCount(int channel) const;

    /// The events that overlap `time`, by their beginning, up to `most` of them.
    std::vector<Entry> entriesIn(int channel, Interval time, std::size_t most = SIZE_MAX) const;
    /// For each of `columns` equal parts of `time`, whether an event overlaps it.
    std::vector<bool> occupied(int channel, Interval time, int columns) const;

private:
    std::span<const Entry> entriesOf(int channel) const;

    std::map<int, std::vector<Entry>> channels_;
};

/// The events that the spectrograms show.
struct ShownEvents {
    /// Those that have a band, apart from elements, and the elements that have one.
    EventIndex boxes;
    EventIndex elements;
    /// Those that lack a band, have elements or are elements, in tiers.
    EventIndex inTiers;
    bool anyLacksBand = false;
};

} // namespace chirpscope::ui
