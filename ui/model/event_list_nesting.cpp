// Which rows are elements of which.
#include "ui/model/event_list.h"

namespace chirpscope::ui {

const Nesting& EventList::nestingIn(std::size_t recording) const {
    auto known = nestings_.find(recording);
    if (known == nestings_.end()) {
        const SharedList<Event>& events = project_->recordings[recording].events;
        known = nestings_.try_emplace(recording, events, Nesting(events.items())).first;
    }
    return known->second.second;
}

int EventList::levelOf(const EventRef& ref) const {
    if (ref.event.parent.isEmpty()) {
        return 1;
    }
    const Nesting& nesting = nestingIn(ref.recording);
    const int place = nesting.find(ref.event);
    return place == Nesting::none ? 1 : nesting.levelOf(place);
}

int EventList::depth() const {
    int deepest = 1;
    for (const Part& part : parts_) {
        deepest = std::max(deepest, nestingIn(part.recording).depth());
    }
    return deepest;
}

int EventList::parentRow(int row) const {
    const Part& part = partAt(row);
    const int place = nestingIn(part.recording).parentOf(row - part.firstRow);
    return place == Nesting::none ? noRow : part.firstRow + place;
}

int EventList::elementCount(int row) const {
    const auto [recording, place] = placeOf(row);
    return static_cast<int>(nestingIn(recording).elementsOf(place).size());
}

std::vector<Interval> EventList::timesOfElements(const EventRef& ref) const {
    return chirpscope::timesOfElements(
        ref.event, project_->recordings[ref.recording].events.items(), nestingIn(ref.recording));
}

std::vector<int> EventList::withElements(const std::vector<int>& rows) const {
    std::vector<int> all;
    for (const auto& [recording, places] : byRecording(rows)) {
        for (const int place : nestingIn(recording).withElements(places)) {
            all.push_back(rowOf(recording, place));
        }
    }
    std::ranges::sort(all);
    return all;
}

} // namespace chirpscope::ui
