// How elements lie under their parents, and fold away.
#include "ui/frame/panels/events_model.h"

namespace chirpscope::ui {

std::vector<int> EventsModel::asTree(const std::vector<int>& rows) const {
    const EventList& events = list();
    std::vector<bool> isListed(events.size());
    for (const int row : rows) {
        isListed[row] = true;
    }
    std::unordered_map<int, std::vector<int>> under;
    for (const int row : rows) {
        const int parent = events.parentRow(row);
        under[parent != EventList::noRow && isListed[parent] ? parent : EventList::noRow].push_back(
            row);
    }
    std::vector<int> tree;
    tree.reserve(rows.size());
    std::vector<int> waiting(under[EventList::noRow].rbegin(), under[EventList::noRow].rend());
    while (!waiting.empty()) {
        tree.push_back(waiting.back());
        waiting.pop_back();
        if (const auto own = under.find(tree.back()); own != under.end()) {
            // Notes that were added later still stand in their place in the song.
            if (sortColumn() < 0) {
                std::ranges::stable_sort(own->second, {},
                                         [&](int row) { return events.at(row).time.low; });
            }
            waiting.insert(waiting.end(), own->second.rbegin(), own->second.rend());
        }
    }
    return tree;
}

std::vector<int> EventsModel::rowsOfOneLevel() const {
    std::vector<int> rows = listedRows();
    if (!listed_.empty()) {
        const auto levelOf = [this](int row) { return list().levelOf(list().refAt(row)); };
        const int first = levelOf(std::ranges::min(rows, {}, levelOf));
        std::erase_if(rows, [&](int row) { return levelOf(row) != first; });
    }
    return rows;
}

int EventsModel::indentOf(int row) const {
    int indent = 0;
    while (!branches_.empty() && placeOf(row = list().parentRow(row)) >= 0) {
        ++indent;
    }
    return indent;
}

bool EventsModel::isUnfolded(int row) const {
    const EventRef ref = list().refAt(row);
    return unfolded_.contains({ref.recording, ref.event.id});
}

void EventsModel::setUnfolded(const std::vector<int>& rows, bool unfolded) {
    const auto before = unfolded_.size();
    for (const int row : rows) {
        const EventRef ref = list().refAt(row);
        if (unfolded) {
            unfolded_.insert({ref.recording, ref.event.id});
        } else {
            unfolded_.remove({ref.recording, ref.event.id});
        }
    }
    if (unfolded_.size() == before) {
        return;
    }
    beginResetModel();
    adopt(listedRows());
    endResetModel();
    // No key may act on an element that has been folded out of sight.
    std::vector<int> selected = list().selectedRows();
    for (int& row : selected) {
        while (!unfolded && placeOf(row) < 0 && list().parentRow(row) != EventList::noRow) {
            row = list().parentRow(row);
        }
    }
    std::ranges::sort(selected);
    selected.erase(std::ranges::unique(selected).begin(), selected.end());
    workspace_.events.select(selected, list().currentRow());
}

void EventsModel::unfoldToSelection() {
    std::vector<int> above;
    for (int row : branches_.empty() ? std::vector<int>() : list().selectedRows()) {
        while (placeOf(row) < 0 && (row = list().parentRow(row)) != EventList::noRow) {
            above.push_back(row);
        }
    }
    setUnfolded(above, true);
}

} // namespace chirpscope::ui
