#include "ui/model/sequence.h"

namespace chirpscope::ui {

std::size_t Sequence::partAt(double second) const {
    const auto begun = std::ranges::upper_bound(offsets, second) - offsets.begin();
    return std::max<std::ptrdiff_t>(begun, 1) - 1;
}

std::optional<std::size_t> Sequence::partOf(std::size_t recording) const {
    const auto found = std::ranges::find(recordings, recording);
    return found == recordings.end() ? std::nullopt
                                     : std::optional<std::size_t>(found - recordings.begin());
}

std::size_t Sequence::place(Event& event, Project& project) const {
    const std::size_t part = partAt(event.time.low);
    for (std::size_t next = part + 1; next < size() && offsets[next] < event.time.high; ++next) {
        project.recordings[recordings[next - 1]].runsInto =
            project.recordings[recordings[next]].path;
    }
    event.time = event.time.shifted(-offsets[part]);
    return recordings[part];
}

std::map<std::size_t, std::vector<Event>> Sequence::place(std::vector<Event> events,
                                                          Project& project) const {
    std::map<std::size_t, std::vector<Event>> placed;
    for (Event& event : events) {
        const std::size_t recording = place(event, project);
        placed[recording].push_back(std::move(event));
    }
    return placed;
}

} // namespace chirpscope::ui
