#pragma once

#include "core/document/project.h"

namespace chirpscope::ui {

/// Which of the project's recordings are shown, end to end: usually one, and perhaps none. A "part"
/// is a place in this order. The document keeps every time by the clock of its own recording.
struct Sequence {
    /// Indices in the project.
    std::vector<std::size_t> recordings{};
    /// The second at which each begins, rising from zero.
    std::vector<double> offsets{};

    std::size_t size() const { return recordings.size(); }
    /// The part that holds `second`, or else the nearest. There must be one.
    std::size_t partAt(double second) const;
    /// Empty if that recording is not shown.
    std::optional<std::size_t> partOf(std::size_t recording) const;
    /// Gives `event` the times of the recording in which it begins, and returns its index. If the
    /// event runs over a join, `project` remembers what follows there.
    std::size_t place(Event& event, Project& project) const;
    /// The same for many, by the index of their recording.
    std::map<std::size_t, std::vector<Event>> place(std::vector<Event> events,
                                                    Project& project) const;
};

} // namespace chirpscope::ui
