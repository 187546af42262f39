#include "ui/model/event_list.h"

#include "core/base/number_text.h"
#include "ui/model/event_index.h"

#include <QSet>

#include <set>

namespace chirpscope::ui {

namespace {

auto boxOf(const Event& event) {
    return std::tuple(event.channel, event.time.low, event.time.high, event.lowHz, event.highHz);
}

// These two work in place, because a new list of 100,000 events takes long enough to be felt.

void closeUp(std::vector<Event>& events, const EventList::Rows& going) {
    if (going.empty()) {
        return;
    }
    auto kept = events.begin() + going.begin()->first;
    for (auto gap = going.begin(); gap != going.end();) {
        const auto first = events.begin() + gap->first + 1;
        ++gap;
        kept =
            std::move(first, gap == going.end() ? events.end() : events.begin() + gap->first, kept);
    }
    events.erase(kept, events.end());
}

/// Leaves a place at each row of `coming`.
void makeRoom(std::vector<Event>& events, const EventList::Rows& coming) {
    auto gaps = std::ssize(coming);
    const std::size_t size = events.size() + coming.size();
    if (size > events.capacity()) {
        events.reserve(size + size / 4);
    }
    events.resize(size);
    auto end = events.end();
    for (auto gap = coming.rbegin(); gap != coming.rend(); ++gap, --gaps) {
        const auto place = events.begin() + gap->first;
        std::move_backward(place + 1 - gaps, end - gaps, end);
        end = place;
    }
}

} // namespace

/// Every change is some rows going out and some coming in.
class EventList::Edit final : public QUndoCommand {
public:
    Edit(EventList& list, const QString& what, State before, State after, bool selects)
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
    State before_;
    State after_;
    bool selects_;
    bool undone_ = false;
};

EventList::EventList() = default;
EventList::~EventList() = default;

EventTable EventList::confirmed() const {
    EventTable table = table_;
    std::erase_if(table.events, [](const Event& event) { return event.candidateScore; });
    return table;
}

const EventIndex& EventList::index() const {
    if (!index_) {
        index_ = std::make_unique<EventIndex>(table_.events, threshold_);
    }
    return *index_;
}

EventList::State EventList::stateOf(Rows rows) const {
    return {std::move(rows), table_.extraColumns, table_.ravenLabelColumn};
}

void EventList::push(const QString& what, Rows before, State after, bool selects) {
    for (const auto& [row, event] : after.rows) {
        for (auto name = event.extras.keyBegin(); name != event.extras.keyEnd(); ++name) {
            if (!after.columns.contains(*name)) {
                after.columns << *name;
            }
        }
    }
    if (before != after.rows || after.columns != table_.extraColumns) {
        history_.push(new Edit(*this, what, stateOf(std::move(before)), std::move(after), selects));
    }
}

void EventList::apply(const State& out, const State& in, bool selectThem) {
    std::vector<Event>& events = table_.events;
    const bool inPlace = out.rows.size() == in.rows.size();
    const bool appends = out.rows.empty() && !inPlace && in.rows.begin()->first == size();
    const bool restructures = !inPlace || in.columns != table_.extraColumns;
    const bool movesBoxes = !inPlace || std::ranges::any_of(in.rows, [this](const auto& item) {
        const auto& [row, event] = item;
        return boxOf(event) != boxOf(at(row)) || isHidden(event) != isHidden(at(row));
    });
    setDraft({});
    if (!inPlace && !appends) {
        select(noRow);
    }
    if (restructures) {
        emit aboutToRestructure();
    }
    if (!inPlace) {
        closeUp(events, out.rows);
        makeRoom(events, in.rows);
    }
    std::vector<int> arrived;
    arrived.reserve(in.rows.size());
    for (const auto& [row, event] : in.rows) {
        events[row] = event;
        arrived.push_back(row);
    }
    table_.extraColumns = in.columns;
    table_.ravenLabelColumn = in.ravenLabelColumn;
    if (movesBoxes) {
        index_.reset();
    }
    restructures ? emit restructured() : emit rowsEdited();
    if (movesBoxes) {
        emit boxesChanged(arrived);
    }
    emit changed();
    select(selectThem && !arrived.empty() ? arrived : selected_, current_);
}

void EventList::reset(EventTable table) {
    setDraft({});
    select(noRow);
    history_.clear();
    emit aboutToRestructure();
    table_ = std::move(table);
    index_.reset();
    exported_.clear();
    emit restructured();
    emit boxesChanged(std::nullopt);
    emit changed();
}

qint64 EventList::highestId() const {
    qint64 highest = 0;
    for (const Event& event : table_.events) {
        highest = std::max<qint64>(highest, event.id.toInt());
    }
    return highest;
}

EventList::Rows EventList::appended(std::vector<Event> events) const {
    qint64 lastId = highestId();
    Rows rows;
    for (Event& event : events) {
        event.id = QString::number(++lastId);
        rows.emplace_hint(rows.end(), size() + static_cast<int>(rows.size()), std::move(event));
    }
    return rows;
}

void EventList::add(Event event) {
    add(std::vector{std::move(event)}, tr("draw box"));
}

void EventList::add(std::vector<Event> events, const QString& what) {
    push(what, {}, stateOf(appended(std::move(events))), true);
}

int EventList::addCandidates(std::vector<Event> candidates, const QString& what) {
    std::set<decltype(boxOf({}))> boxes;
    std::ranges::transform(table_.events, std::inserter(boxes, boxes.end()), boxOf);
    std::erase_if(candidates, [&](const Event& event) { return boxes.contains(boxOf(event)); });
    const auto count = static_cast<int>(candidates.size());
    push(what, {}, stateOf(appended(std::move(candidates))), false);
    return count;
}

int EventList::import(EventTable imported) {
    State after = stateOf({});
    if (table_.events.empty()) {
        after.ravenLabelColumn = imported.ravenLabelColumn;
    }
    after.columns += imported.extraColumns;
    after.columns.removeDuplicates();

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
    Rows& rows = after.rows;
    for (Event& event : imported.events) {
        if (taken.contains(event.id)) {
            event.id = QString::number(++lastId);
            ++renumbered;
        }
        rows.emplace(size() + static_cast<int>(rows.size()), std::move(event));
    }
    push(tr("import events"), {}, std::move(after), false);
    if (allInFiles) {
        markExported(table_.events);
    }
    return renumbered;
}

void EventList::replace(int row, const Event& event, const QString& what) {
    replace({{row, event}}, what);
}

void EventList::replace(Rows events, const QString& what) {
    Rows before;
    for (const auto& [row, event] : events) {
        before.emplace_hint(before.end(), row, at(row));
    }
    push(what, std::move(before), stateOf(std::move(events)), true);
}

void EventList::edit(const std::vector<int>& rows, const QString& what,
                     const std::function<void(Event&)>& change) {
    Rows events;
    for (const int row : rows) {
        change(events[row] = at(row));
    }
    replace(std::move(events), what);
}

void EventList::relabelSelected(const QString& label) {
    accept(selected_, label);
}

void EventList::accept(const std::vector<int>& rows, const std::optional<QString>& label) {
    edit(rows, label ? tr("label") : tr("accept"), [&](Event& event) {
        event.label = label.value_or(event.label);
        const auto score = std::exchange(event.candidateScore, std::nullopt);
        if (score && !event.extras.contains("score")) {
            event.extras["score"] = QString::fromStdString(exactText(*score));
        }
    });
}

void EventList::remove(const std::vector<int>& rows, const QString& what) {
    Rows before;
    for (const int row : rows) {
        before[row] = at(row);
    }
    push(what, std::move(before), stateOf({}), true);
}

void EventList::removeSelected() {
    remove(selected_, tr("delete"));
}

void EventList::changeColumn(const QString& from, const QString& to) {
    State after = stateOf({});
    const qsizetype place = after.columns.indexOf(from);
    if (after.columns.contains(to) || (place < 0 && (to.isEmpty() || !from.isEmpty()))) {
        return;
    }
    if (place < 0) {
        after.columns << to;
    } else if (to.isEmpty()) {
        after.columns.removeAt(place);
    } else {
        after.columns[place] = to;
    }
    Rows before;
    for (int row = 0; row < size(); ++row) {
        if (at(row).extras.contains(from)) {
            Event& event = after.rows[row] = before[row] = at(row);
            const QString cell = event.extras.take(from);
            if (!to.isEmpty()) {
                event.extras[to] = cell;
            }
        }
    }
    const QString what = place < 0      ? tr("add column")
                         : to.isEmpty() ? tr("remove column")
                                        : tr("rename column");
    push(what, std::move(before), std::move(after), false);
}

void EventList::setThreshold(double score) {
    if (std::exchange(threshold_, score) != score) {
        index_.reset();
        select(selected_, current_);
        emit thresholdChanged();
        emit boxesChanged(std::nullopt);
        emit changed();
    }
}

std::vector<int> EventList::candidateRows(bool hidden) const {
    std::vector<int> rows;
    for (int row = 0; row < size(); ++row) {
        if (at(row).candidateScore && isHidden(at(row)) == hidden) {
            rows.push_back(row);
        }
    }
    return rows;
}

void EventList::select(int row) {
    select(row == noRow ? std::vector<int>() : std::vector{row}, row);
}

void EventList::select(std::vector<int> rows, int current) {
    std::erase_if(rows, [this](int row) { return isHidden(at(row)); });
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
