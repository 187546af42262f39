#include "core/document/nesting.h"

#include <algorithm>

namespace chirpscope {

QString familyOf(const Event& event) {
    static const QString column = parentColumn.toString();
    return event.parent.isEmpty() ? event.extras.value(column) : event.parent;
}

Nesting::Nesting(std::span<const Event> events, Scope scope) : scope_(scope) {
    if (std::ranges::all_of(events, &QString::isEmpty, &Event::parent)) {
        return;
    }
    links_.resize(events.size());
    byId_.reserve(std::ssize(events));
    for (int index = 0; const Event& event : events) {
        links_[index].time = event.time;
        byId_.insert({scope == Scope::Table ? event.file : QString(), event.id}, index++);
    }
    for (int index = 0; const Event& event : events) {
        links_[index++].parent = event.parent.isEmpty() ? none : named(event.parent, event);
    }
    settleLevels(events);
    listElements();
}

int Nesting::named(const QString& id, const Event& within) const {
    const auto [first, last] =
        byId_.equal_range({scope_ == Scope::Table ? within.file : QString(), id});
    const auto around = std::find_if(
        first, last, [&](int index) { return links_[index].time.contains(within.time.centre()); });
    return around != last ? *around : first != last ? *first : none;
}

void Nesting::settleLevels(std::span<const Event> events) {
    constexpr int onTheWay = -1;
    std::vector<int> way;
    for (int start = 0; start < std::ssize(links_); ++start) {
        int at = start;
        for (; at != none && links_[at].level == 0; at = links_[at].parent) {
            links_[at].level = onTheWay;
            way.push_back(at);
        }
        if (at != none && links_[at].level == onTheWay) {
            links_[way.back()].parent = none;
        }
        for (; !way.empty(); way.pop_back()) {
            Link& link = links_[way.back()];
            const int above = link.parent != none                   ? links_[link.parent].level
                              : events[way.back()].parent.isEmpty() ? 0
                                                                    : 1;
            link.level = above + 1;
            depth_ = std::max(depth_, link.level);
        }
    }
}

void Nesting::listElements() {
    for (int index = 0; index < std::ssize(links_); ++index) {
        if (links_[index].parent != none) {
            elements_.push_back(index);
        }
    }
    std::ranges::stable_sort(elements_, {}, [this](int index) {
        return std::pair(links_[index].parent, links_[index].time.low);
    });
    for (int place = 0; place < std::ssize(elements_); ++place) {
        if (Link& parent = links_[links_[elements_[place]].parent]; parent.elementCount++ == 0) {
            parent.firstElement = place;
        }
    }
}

std::span<const int> Nesting::elementsOf(int index) const {
    if (isFlat() || index == none) {
        return {};
    }
    return std::span(elements_).subspan(links_[index].firstElement, links_[index].elementCount);
}

std::vector<int> Nesting::withElements(std::vector<int> indices) const {
    std::vector<bool> isTaken(links_.size());
    for (std::size_t n = 0; !isFlat() && n < indices.size(); ++n) {
        if (const int index = indices[n]; !isTaken[index]) {
            isTaken[index] = true;
            std::ranges::copy(elementsOf(index), std::back_inserter(indices));
        }
    }
    std::ranges::sort(indices);
    indices.erase(std::ranges::unique(indices).begin(), indices.end());
    return indices;
}

std::vector<Interval> timesOfElements(const Event& event, std::span<const Event> events,
                                      const Nesting& nesting) {
    std::vector<Interval> times;
    for (const int index : nesting.elementsOf(nesting.find(event))) {
        times.push_back(events[index].time);
    }
    return times;
}

} // namespace chirpscope
