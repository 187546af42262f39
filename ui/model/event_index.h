#pragma once

#include "core/document/event.h"

#include <span>

namespace chirpscope::ui {

/// Events in order of time, so that drawing a view costs what is in it and not what is in the list.
class EventIndex {
public:
    /// Stands for every channel.
    static constexpr int anyChannel = 0;

    /// Events in the rows from `firstRow` on.
    struct Run {
        std::span<const Event> events;
        int firstRow = 0;
    };

    /// Leaves out the candidates whose score is under `threshold`.
    EventIndex(const std::vector<Run>& runs, double threshold);

    /// The rows that overlap `time`, by their beginning, up to `most` of them.
    std::vector<int> rowsIn(int channel, Interval time, std::size_t most = SIZE_MAX) const;
    /// For each of `columns` equal parts of `time`, whether an event overlaps it.
    std::vector<bool> occupied(int channel, Interval time, int columns) const;

private:
    struct Entry {
        Interval time;
        /// The latest end of this event and of all before it.
        double reach = 0;
        int row = 0;
        int channel = 1;
    };

    std::span<const Entry> entriesOf(int channel) const;

    std::map<int, std::vector<Entry>> channels_;
};

} // namespace chirpscope::ui
