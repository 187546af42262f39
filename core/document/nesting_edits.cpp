#include "core/document/nesting_edits.h"

#include "core/base/error.h"
#include "core/document/event_edits.h"
#include "core/document/nesting.h"

#include <cmath>

namespace chirpscope {
namespace {

/// Whether two times share more than half of what either covers.
bool liesMostlyOn(Interval one, Interval other) {
    const double shared = std::min(one.high, other.high) - std::max(one.low, other.low);
    return 2 * shared > one.size() + other.size() - shared;
}

bool liesAround(const Event& outer, const Event& inner) {
    return outer.channel == inner.channel && outer.time.size() > inner.time.size() &&
           outer.time.contains(inner.time.centre()) &&
           outer.box(HUGE_VAL).freq.overlaps(inner.box(HUGE_VAL).freq);
}

Event eventAround(const ProjectRecording& recording, std::span<const int> places) {
    const Event& first = recording.events[places.front()];
    Event whole{.channel = first.channel,
                .time = first.time,
                .lowHz = first.lowHz,
                .highHz = first.highHz,
                .parent = first.parent};
    for (const int place : places) {
        const Event& event = recording.events[place];
        whole.time = {std::min(whole.time.low, event.time.low),
                      std::max(whole.time.high, event.time.high)};
        whole.lowHz = std::min(whole.lowHz, event.lowHz);
        whole.highHz =
            event.highHz && whole.highHz ? std::max(whole.highHz, event.highHz) : std::nullopt;
        if (event.parent != whole.parent) {
            whole.parent.clear();
        }
    }
    return whole;
}

} // namespace

void divideEvents(ProjectRecording& recording, std::span<const Division> divisions) {
    const Nesting nesting(recording.events.items());
    std::vector<int> going;
    std::vector<Event> coming;
    for (const auto& [place, boxes] : divisions) {
        const Event parent = recording.events[place];
        std::vector<bool> isKept(boxes.size());
        for (const int old : nesting.elementsOf(place)) {
            const Interval time = recording.events[old].time;
            const auto box = std::ranges::lower_bound(
                boxes, time.centre(), {}, [](const Region& one) { return one.time.high; });
            if (box != boxes.end() && !isKept[box - boxes.begin()] &&
                liesMostlyOn(box->time, time)) {
                isKept[box - boxes.begin()] = true;
                recording.events.edit()[old].setBox(*box);
            } else {
                going.push_back(old);
            }
        }
        for (std::size_t n = 0; n < boxes.size(); ++n) {
            if (!isKept[n]) {
                coming.push_back({.channel = parent.channel, .parent = parent.id});
                coming.back().setBox(boxes[n]);
            }
        }
    }
    removeEvents(recording, nesting.withElements(std::move(going)));
    appendEvents(recording, std::move(coming));
}

void setParent(ProjectRecording& recording, std::span<const int> places, const QString& parent) {
    const auto found = std::ranges::find(recording.events, parent, &Event::id);
    const auto index = static_cast<int>(found - recording.events.begin());
    if (!parent.isEmpty() && found == recording.events.end()) {
        throw Error("The recording has no event " + parent.toStdString() + ".");
    }
    if (!parent.isEmpty() &&
        std::ranges::binary_search(
            Nesting(recording.events.items()).withElements({places.begin(), places.end()}),
            index)) {
        throw Error("An event cannot be an element of itself, or of its own elements.");
    }
    for (const int place : places) {
        recording.events.edit()[place].parent = parent;
    }
}

int groupEvents(ProjectRecording& recording, std::vector<int> places) {
    // The elements of one that is among them stay its own.
    const Nesting nesting(recording.events.items());
    const auto eventAt = [&](int place) -> const Event& { return recording.events[place]; };
    int whole = std::ranges::max(places, {}, [&](int place) { return eventAt(place).time.size(); });
    const bool enclosesAll =
        places.size() > 1 && std::ranges::all_of(places, [&](int place) {
            return place == whole || liesAround(eventAt(whole), eventAt(place));
        });
    std::ranges::sort(places);
    std::erase_if(places, [&, all = places](int place) {
        return (enclosesAll && place == whole) ||
               std::ranges::binary_search(all, nesting.parentOf(place));
    });
    if (!enclosesAll) {
        whole = static_cast<int>(recording.events.size());
        appendEvents(recording, {eventAround(recording, places)});
    }
    setParent(recording, places, QString(eventAt(whole).id));
    return whole;
}

std::optional<int> parentForNewBox(const ProjectRecording& recording, const Event& drawn) {
    const Nesting nesting(recording.events.items());
    std::optional<int> innermost;
    int level = 0;
    for (int place = 0; !nesting.isFlat() && place < std::ssize(recording.events); ++place) {
        if (!nesting.elementsOf(place).empty() && nesting.levelOf(place) > level &&
            liesAround(recording.events[place], drawn)) {
            innermost = place;
            level = nesting.levelOf(place);
        }
    }
    return innermost;
}

int foldRepeatedParents(ProjectRecording& recording, int firstNew) {
    const Nesting nesting(recording.events.items());
    std::map<KnownEvents::Key, QString> earlier;
    std::vector<int> repeats;
    for (int place = 0; !nesting.isFlat() && place < std::ssize(recording.events); ++place) {
        const Event& event = recording.events[place];
        const auto [first, isFirst] = earlier.try_emplace(KnownEvents::keyOf(event), event.id);
        if (!isFirst && place >= firstNew && !nesting.elementsOf(place).empty()) {
            repeats.push_back(place);
            for (const int element : nesting.elementsOf(place)) {
                recording.events.edit()[element].parent = first->second;
            }
        }
    }
    if (!repeats.empty()) {
        removeEvents(recording, repeats);
    }
    return static_cast<int>(repeats.size());
}

int cutBrokenLinks(ProjectRecording& recording) {
    const Nesting nesting(recording.events.items());
    int count = 0;
    for (int place = 0; !nesting.isFlat() && place < std::ssize(recording.events); ++place) {
        if (nesting.parentOf(place) == Nesting::none && !recording.events[place].parent.isEmpty()) {
            recording.events.edit()[place].parent.clear();
            ++count;
        }
    }
    return count;
}

} // namespace chirpscope
