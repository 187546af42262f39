#include "ui/model/event_list.h"

#include <QSet>

namespace chirpscope::ui {

/// Every change is some rows going out and some coming in.
class EventList::Edit final : public QUndoCommand {
public:
    Edit(EventList& list, const QString& what, Rows before, Rows after, bool selects = true)
        : QUndoCommand(what), list_(list), before_(std::move(before)), after_(std::move(after)),
          selects_(selects) {}

    void redo() override {
        list_.apply(before_, after_, selects_);
        if (undone_) {
            emit list_.replayed();
        }
    }
    void undo() override {
        list_.apply(after_, before_, selects_);
        undone_ = true;
        emit list_.replayed();
    }

private:
    EventList& list_;
    Rows before_;
    Rows after_;
    bool selects_;
    bool undone_ = false;
};

void EventList::apply(const Rows& out, const Rows& in, bool selectThem) {
    std::vector<Event>& events = table_.events;
    setDraft({});
    if (out.size() == in.size()) {
        for (const auto& [row, event] : in) {
            events[row] = event;
            emit rowEdited(row);
        }
    } else {
        select(noRow);
        emit aboutToRestructure();
        std::vector<Event> next;
        auto coming = in.begin();
        for (int row = 0; row <= size(); ++row) {
            for (; coming != in.end() && coming->first == std::ssize(next); ++coming) {
                next.push_back(coming->second);
            }
            if (row < size() && !out.contains(row)) {
                next.push_back(std::move(events[row]));
            }
        }
        events = std::move(next);
        emit restructured();
    }
    emit changed();
    if (selectThem && !in.empty()) {
        std::vector<int> rows;
        std::ranges::transform(in, std::back_inserter(rows),
                               [](const auto& item) { return item.first; });
        select(rows, in.contains(current_) ? current_ : rows.front());
    }
}

void EventList::clear() {
    setDraft({});
    select(noRow);
    history_.clear();
    emit aboutToRestructure();
    table_ = {};
    exported_.clear();
    emit restructured();
    emit changed();
}

qint64 EventList::highestId() const {
    qint64 highest = 0;
    for (const Event& event : table_.events) {
        highest = std::max<qint64>(highest, event.id.toInt());
    }
    return highest;
}

void EventList::add(Event event) {
    event.id = QString::number(highestId() + 1);
    history_.push(new Edit(*this, tr("draw box"), {}, {{size(), event}}));
}

int EventList::import(EventTable imported) {
    if (table_.events.empty()) {
        table_.ravenLabelColumn = imported.ravenLabelColumn;
    }
    emit aboutToRestructure();
    table_.extraColumns += imported.extraColumns;
    table_.extraColumns.removeDuplicates();
    emit restructured();

    QSet<QString> taken;
    for (const Event& event : table_.events) {
        taken.insert(event.id);
    }
    qint64 lastId = highestId();
    for (const Event& event : imported.events) {
        lastId = std::max<qint64>(lastId, event.id.toInt());
    }
    const bool allInFiles = !hasUnexported();
    int renumbered = 0;
    Rows rows;
    for (Event& event : imported.events) {
        if (taken.contains(event.id)) {
            event.id = QString::number(++lastId);
            ++renumbered;
        }
        rows.emplace(size() + static_cast<int>(rows.size()), std::move(event));
    }
    if (!rows.empty()) {
        history_.push(new Edit(*this, tr("import events"), {}, std::move(rows), false));
    }
    if (allInFiles) {
        markExported(table_.events);
    }
    return renumbered;
}

void EventList::replace(int row, const Event& event, const QString& what) {
    if (event != at(row)) {
        history_.push(new Edit(*this, what, {{row, at(row)}}, {{row, event}}));
    }
}

void EventList::relabelSelected(const QString& label) {
    Rows before;
    Rows after;
    for (const int row : selected_) {
        before[row] = after[row] = at(row);
        after[row].label = label;
    }
    if (before != after) {
        history_.push(new Edit(*this, tr("label"), std::move(before), std::move(after)));
    }
}

void EventList::removeSelected() {
    Rows rows;
    for (const int row : selected_) {
        rows[row] = at(row);
    }
    if (!rows.empty()) {
        history_.push(new Edit(*this, tr("delete"), std::move(rows), {}));
    }
}

void EventList::select(int row) {
    select(row == noRow ? std::vector<int>() : std::vector{row}, row);
}

void EventList::select(std::vector<int> rows, int current) {
    std::ranges::sort(rows);
    if (!std::ranges::binary_search(rows, current)) {
        current = rows.empty() ? noRow : rows.front();
    }
    if (rows != selected_ || current != current_) {
        selected_ = std::move(rows);
        current_ = current;
        emit selectionChanged();
    }
}

void EventList::setDraft(std::optional<Event> draft) {
    if (draft != draft_) {
        draft_ = std::move(draft);
        emit draftChanged();
    }
}

std::optional<Event> EventList::shownEvent() const {
    return draft_ || current_ == noRow ? draft_ : at(current_);
}

void EventList::markExported(std::vector<Event> events) {
    exported_ = std::move(events);
    emit changed();
}

QStringList EventList::labels() const {
    QSet<QString> found;
    for (const Event& event : table_.events) {
        found.insert(event.label);
    }
    found.remove({});
    QStringList sorted = found.values();
    sorted.sort(Qt::CaseInsensitive);
    return sorted;
}

} // namespace chirpscope::ui
