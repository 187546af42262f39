#include "ui/frame/panels/events_table.h"

#include "core/document/event_edits.h"
#include "core/document/verdicts.h"
#include "ui/frame/panels/cell_editing.h"
#include "ui/frame/panels/event_cell_delegate.h"
#include "ui/frame/style/theme.h"
#include "ui/frame/style/widgets.h"
#include "ui/model/held_events.h"
#include "ui/model/surroundings.h"

#include <QHeaderView>
#include <QJsonArray>
#include <QJsonObject>
#include <QKeyEvent>
#include <QScopedValueRollback>
#include <QScrollBar>

namespace chirpscope::ui {
namespace {

bool hasSuggestion(const Event& event) {
    return event.label.isEmpty() && event.extras.contains(suggestionColumn.toString());
}

/// Whether a column on the events' origins would be empty, or the same in every row.
bool saysNothing(int column, const EventList::Census& census) {
    switch (column) {
    case EventsModel::Score:
        return census.scored == 0;
    case EventsModel::Verdict:
        return census.candidates == 0;
    case EventsModel::Proposed:
        return census.relabelled == 0;
    case EventsModel::Source:
        return census.sources.size() < 2;
    case EventsModel::Author:
        return census.authors.size() < 2;
    default:
        return false;
    }
}

} // namespace

EventsTable::EventsTable(Workspace& workspace)
    : workspace_(workspace), model_(workspace), editing_(new CellEditing(workspace, *this)) {
    setModel(&model_);
    setItemDelegate(new EventCellDelegate(this));
    setAccessibleName(tr("Events"));
    styleAsList(*this);
    // A heading would ask every row whether its column is selected, each time that it is painted.
    horizontalHeader()->setSelectionModel(new QItemSelectionModel(&model_, &model_));
    setEditTriggers(NoEditTriggers);
    setContextMenuPolicy(Qt::CustomContextMenu);

    connect(selectionModel(), &QItemSelectionModel::selectionChanged, this,
            &EventsTable::giveSelection);
    connect(&workspace.events, &EventList::selectionChanged, this, &EventsTable::takeSelection);
    connect(&model_, &QAbstractItemModel::modelReset, this, &EventsTable::takeSelection);
    connect(&workspace.events, &EventList::selectionChanged, this,
            &EventsTable::announceNeighbours);
    connect(&workspace, &Workspace::recordingChanged, this, &EventsTable::announceNeighbours,
            Qt::QueuedConnection);
    connect(&model_, &QAbstractItemModel::modelReset, this, &EventsTable::fitColumns);
    connect(&workspace, &Workspace::recordingChanged, this, &EventsTable::fitColumns);
    connect(&workspace, &Workspace::recordingChanged, this, &EventsTable::scrollToShown);
    connect(&workspace.events, &EventList::scopeChanged, this, &EventsTable::scrollToShown);
    connect(&workspace.events, &EventList::rowsEdited, this, &EventsTable::fitColumns);
    connect(&model_, &EventsModel::valuesArrived, viewport(), qOverload<>(&QWidget::update));
    connect(&model_, &QAbstractItemModel::headerDataChanged, this, [this] {
        fitted_.clear();
        fitColumns();
        viewport()->update();
    });
    connect(&workspace.events, &EventList::restructured, this, [this] { clickedAmong_.clear(); });
    workspace.pinnedColumns.watch(this, [this] { // a pinned value is always shown
        hidden_.removeIf(
            [this](const QString& key) { return workspace_.pinnedColumns->contains(key); });
        fitColumns();
    });
    connect(&workspace, &Workspace::presetApplied, this, &EventsTable::showPresetColumns);
    workspace.labels().watch(this, [this] { fitColumns(); });
    fitColumns();
}

void EventsTable::shareWith(QAbstractItemView& view) {
    view.setModel(&model_);
    view.setSelectionModel(selectionModel());
    // Each view clears the selection when the model is reset, so it is taken after the last.
    disconnect(&model_, &QAbstractItemModel::modelReset, this, &EventsTable::takeSelection);
    connect(&model_, &QAbstractItemModel::modelReset, this, &EventsTable::takeSelection);
}

void EventsTable::orderColumns() {
    const QStringList headings = model_.headings();
    const QStringList& pinned = *workspace_.pinnedColumns;
    const auto rankOf = [&](int column) {
        const bool comesLater = column == EventsModel::Site ||
                                (column >= EventsModel::Gap && column <= EventsModel::Notes);
        if (column < model_.firstMeasurementColumn() && !comesLater) {
            return qsizetype{-1};
        }
        return pinned.contains(headings[column]) ? pinned.indexOf(headings[column]) : pinned.size();
    };
    std::vector<std::pair<qsizetype, int>> order;
    order.reserve(headings.size());
    for (int column = 0; column < headings.size(); ++column) {
        order.emplace_back(rankOf(column), column);
    }
    std::ranges::sort(order);
    for (int place = 0; place < std::ssize(order); ++place) {
        horizontalHeader()->moveSection(horizontalHeader()->visualIndex(order[place].second),
                                        place);
    }
}

void EventsTable::fitColumns() {
    const QStringList headings = model_.headings();
    const bool others = std::exchange(fitted_, headings) != headings;
    if (others) {
        widestNames_.clear();
    }
    const int digit = fontMetrics().horizontalAdvance('0');
    const int depth = workspace_.events.depth();
    const EventList::Census census = workspace_.events.census();
    for (int column = 0; column < headings.size(); ++column) {
        if (others) {
            const int digits = column == EventsModel::Id || column == EventsModel::Parent       ? 6
                               : column == EventsModel::File                                    ? 28
                               : column == EventsModel::Site || column == EventsModel::Reviewed ? 11
                               : model_.holdsText(column)                                       ? 16
                                                          : 10;
            showColumn(column);
            setColumnWidth(column,
                           std::max(digits * digit,
                                    fontMetrics().horizontalAdvance(model_.title(column)) + 22));
        }
        const bool empty =
            saysNothing(column, census) || (column == EventsModel::Parent && depth == 1) ||
            (EventsModel::isOfRecording(column) && !workspace_.events.listsAll()) ||
            (column == EventsModel::Channel &&
             (!workspace_.recording() || workspace_.recording()->info().channels == 1));
        setColumnHidden(column, empty || hidden_.contains(headings[column]));
    }
    if (depth > 1) {
        setColumnWidth(EventsModel::Id,
                       std::max(columnWidth(EventsModel::Id),
                                6 * digit + EventCellDelegate::roomForArrows(depth)));
    }
    widenForNames();
    orderColumns();
    const QSignalBlocker quiet(horizontalHeader());
    horizontalHeader()->setSortIndicator(model_.sortColumn(),
                                         horizontalHeader()->sortIndicatorOrder());
}

void EventsTable::widenForNames() {
    constexpr int mostDigits = 44;
    constexpr int rowsTried = 40;
    const int most = mostDigits * fontMetrics().horizontalAdvance('0');
    for (const int column : {EventsModel::File, EventsModel::Site, EventsModel::Label}) {
        QStringList names;
        for (int place = 0; !isColumnHidden(column) && place < model_.rowCount();
             place += model_.rowCount() / rowsTried + 1) {
            names << model_.index(place, column).data().toString();
        }
        if (column == EventsModel::Label) {
            std::ranges::transform(*workspace_.labels(), std::back_inserter(names), &Label::name);
        }
        int needed = 0;
        for (const QString& name : names) {
            needed = std::max(needed, fontMetrics().horizontalAdvance(name) + 28);
        }
        // Only a name that is longer than any so far undoes what the user has dragged.
        if (needed > std::exchange(widestNames_[column], std::max(needed, widestNames_[column])) &&
            !isColumnHidden(column)) {
            setColumnWidth(column, std::max(columnWidth(column), std::min(needed, most)));
        }
    }
}

void EventsTable::showPresetColumns() {
    QStringList hidden;
    if (!workspace_.preset->values.empty()) {
        hidden = model_.headings().mid(model_.firstMeasurementColumn());
        hidden.removeIf(
            [this](const QString& key) { return workspace_.pinnedColumns->contains(key); });
    }
    setHiddenHeadings(hidden);
}

std::vector<int> EventsTable::shownColumns() const {
    std::vector<int> columns;
    for (int place = 0; place < model_.columnCount(); ++place) {
        if (const int column = horizontalHeader()->logicalIndex(place); !isColumnHidden(column)) {
            columns.push_back(column);
        }
    }
    return columns;
}

void EventsTable::setHiddenHeadings(const QStringList& headings) {
    hidden_ = headings;
    fitColumns();
}

QJsonObject EventsTable::arrangement() const {
    return {{"hidden", QJsonArray::fromStringList(hidden_)},
            {"all_recordings", workspace_.events.listsAll()},
            {"sorted_by", model_.headings().value(model_.sortColumn())},
            {"descending", horizontalHeader()->sortIndicatorOrder() == Qt::DescendingOrder}};
}

void EventsTable::arrange(const QJsonObject& arrangement) {
    workspace_.events.setListsAll(arrangement["all_recordings"].toBool());
    arrangement.contains("hidden")
        ? setHiddenHeadings(arrangement["hidden"].toVariant().toStringList())
        : showPresetColumns();
    const QString sortedBy = arrangement["sorted_by"].toString();
    const bool isOldScore = sortedBy == "candidate" && !model_.headings().contains(sortedBy);
    sortByColumn(isOldScore ? int{EventsModel::Score}
                            : static_cast<int>(model_.headings().indexOf(sortedBy)),
                 arrangement["descending"].toBool() ? Qt::DescendingOrder : Qt::AscendingOrder);
}

void EventsTable::giveSelection() {
    if (syncing_) {
        return;
    }
    const QScopedValueRollback guard(syncing_, true);
    const auto sourceRow = [this](int row) {
        return row < 0 ? EventList::noRow : model_.shownRows()[row];
    };
    std::vector<int> rows;
    for (const QItemSelectionRange& range : selectionModel()->selection()) {
        for (int row = range.top(); row <= range.bottom(); ++row) {
            rows.push_back(sourceRow(row));
        }
    }
    // A click sets the current index before the selection, and so do the arrow keys.
    workspace_.events.select(std::move(rows), sourceRow(currentIndex().row()));
    workspace_.revealCurrentEvent();
}

void EventsTable::takeSelection() {
    if (syncing_) {
        return;
    }
    const QScopedValueRollback guard(syncing_, true);
    const auto shownRow = [this](int row) { return model_.placeOf(row); };
    std::vector<int> rows = workspace_.events.selectedRows();
    std::ranges::transform(rows, rows.begin(), shownRow);
    std::erase(rows, -1);
    std::ranges::sort(rows);
    QItemSelection selection;
    for (std::size_t first = 0, last = 0; first < rows.size(); first = ++last) {
        while (last + 1 < rows.size() && rows[last + 1] == rows[last] + 1) {
            ++last;
        }
        selection.select(model_.index(rows[first], 0),
                         model_.index(rows[last], model_.columnCount() - 1));
    }
    selectionModel()->select(selection, QItemSelectionModel::ClearAndSelect);
    const int column = currentIndex().isValid() ? currentIndex().column() : EventsModel::Label;
    selectionModel()->setCurrentIndex(
        model_.index(shownRow(workspace_.events.currentRow()), column),
        QItemSelectionModel::NoUpdate);
    scrollToCurrent();
}

void EventsTable::scrollToCurrent() {
    if (currentIndex().isValid()) {
        const int across = horizontalScrollBar()->value();
        updateGeometries(); // a row that was just added is not in the scroll range yet
        scrollTo(currentIndex());
        horizontalScrollBar()->setValue(across);
    }
}

int EventsTable::nearestShownPlace(int step) const {
    const int count = model_.rowCount();
    const int end = step > 0 ? 0 : count - 1;
    for (int place = end; place >= 0 && place < count; place += step > 0 ? 1 : -1) {
        if (workspace_.events.isShown(model_.shownRows()[place])) {
            return place;
        }
    }
    return end;
}

void EventsTable::scrollToShown() {
    const EventList& events = workspace_.events;
    if (events.listsAll() && events.currentRow() == EventList::noRow && model_.rowCount() > 0) {
        updateGeometries();
        const int across = horizontalScrollBar()->value();
        scrollTo(
            model_.index(nearestShownPlace(1), shownColumns().empty() ? 0 : shownColumns().front()),
            PositionAtTop);
        horizontalScrollBar()->setValue(across);
    }
}

void EventsTable::announceNeighbours() {
    const EventList& events = workspace_.events;
    const int current = model_.placeOf(events.currentRow());
    std::vector<Region> foci;
    for (const int place : {current + 1, current - 1}) {
        if (current >= 0 && place >= 0 && place < model_.rowCount() && workspace_.signal()) {
            const int row = model_.shownRows()[place];
            if (events.isShown(row) && events.at(row).channel == workspace_.channel()) {
                foci.push_back(workspace_.focus.fitted(surroundingsOf(workspace_, events.at(row))));
            }
        }
    }
    workspace_.nextFoci.set(std::move(foci));
}

void EventsTable::selectNeighbour(int step) {
    const int count = model_.rowCount();
    if (count == 0) {
        return;
    }
    const int current = model_.placeOf(workspace_.events.currentRow());
    const int next =
        current < 0 ? nearestShownPlace(step) : std::clamp(current + step, 0, count - 1);
    workspace_.events.select(model_.shownRows()[next]);
    workspace_.revealCurrentEvent();
}

void EventsTable::goToACandidate() {
    EventList& events = workspace_.events;
    if (events.currentEvent() != nullptr && events.currentEvent()->isCandidate()) {
        return;
    }
    const std::vector<int>& rows = model_.shownRows();
    const auto first =
        std::ranges::find_if(rows, [&](int row) { return events.at(row).isCandidate(); });
    if (first != rows.end()) {
        events.select(*first);
        workspace_.revealCurrentEvent();
    }
}

std::pair<int, int> EventsTable::rowsAround(const std::function<bool(const Event&)>& wanted) const {
    const EventList& events = workspace_.events;
    const std::vector<int>& shown = model_.shownRows();
    const auto isOther = [&](int row) { return !events.isSelected(row) && wanted(events.at(row)); };
    const int place = model_.placeOf(events.currentRow());
    const auto current = place < 0 ? shown.end() : shown.begin() + place;
    const auto later = std::find_if(current, shown.end(), isOther);
    const auto earlier = std::find_if(std::make_reverse_iterator(current), shown.rend(), isOther);
    return {later == shown.end() ? EventList::noRow : *later,
            earlier == shown.rend() ? EventList::noRow : *earlier};
}

void EventsTable::changeAndMoveOn(const std::function<void()>& change) {
    EventList& events = workspace_.events;
    const auto [later, earlier] = rowsAround([](const Event&) { return true; });
    const HeldEvents next(events, {later != EventList::noRow ? later : earlier});
    change();
    // At the end of the table the selection stays, unless it has just left the table.
    const bool stays = later == EventList::noRow && model_.placeOf(events.currentRow()) >= 0;
    if (const int row = next.row(); !stays && row != EventList::noRow) {
        events.select(row);
        workspace_.revealCurrentEvent();
    }
}

void EventsTable::judge(bool accept) {
    EventList& events = workspace_.events;
    const auto isOpen = [accept](const Event& event) {
        return isUnreviewed(event) || (accept && hasSuggestion(event));
    };
    std::vector<int> rows = events.selectedRows();
    // The user may think better of one acceptance, but a block of tiles keeps those that it has.
    if (accept || rows.size() != 1 || !isProposal(events.at(rows.front()))) {
        std::erase_if(rows, [&](int row) { return !isOpen(events.at(row)); });
    }
    const auto [later, earlier] = rowsAround(isOpen);
    const HeldEvents next(events, {later != EventList::noRow ? later : earlier});
    const bool isLast = later == EventList::noRow && earlier == EventList::noRow;
    if (rows.empty()) {
        emit workspace_.succeeded(
            isLast ? tr("There is no candidate to judge. Delete removes a confirmed event.")
                   : tr("Select a candidate to judge. Delete removes a confirmed event."));
        return;
    }
    accept ? events.accept(rows) : events.reject(rows);
    if (isLast) {
        emit workspace_.succeeded(tr("That was the last candidate in the table."));
        connect(&workspace_.checks, &LabelChecks::fitted, this, &EventsTable::goOnToLateCandidates,
                Qt::SingleShotConnection);
    } else if (*model_.doubtfulFirst && earlier == EventList::noRow) {
        events.select(EventList::noRow); // another may be the most doubtful by now
        goToACandidate();
    } else {
        events.select(next.row());
        workspace_.revealCurrentEvent();
    }
}

void EventsTable::goOnToLateCandidates() {
    const int before = workspace_.events.currentRow();
    goToACandidate();
    if (workspace_.events.currentRow() != before) {
        emit workspace_.succeeded(tr("Your verdicts lowered the threshold, so there are more."));
    }
}

bool EventsTable::foldsAt(const QMouseEvent& click) {
    const QModelIndex index = indexAt(click.pos());
    if (click.button() != Qt::LeftButton || !index.isValid()) {
        return false;
    }
    const QRect arrow = EventCellDelegate::arrowIn(visualRect(index), index);
    const int row = model_.shownRows()[index.row()];
    if (!arrow.adjusted(-2, 0, 2, 0).contains(click.pos()) || !model_.canFold(row)) {
        return false;
    }
    const int scrolled = verticalScrollBar()->value();
    model_.setUnfolded({row}, !model_.isUnfolded(row));
    updateGeometries();
    verticalScrollBar()->setValue(scrolled);
    return true;
}

void EventsTable::keyPressEvent(QKeyEvent* event) {
    const bool isEnter = event->key() == Qt::Key_Return || event->key() == Qt::Key_Enter;
    if (!isEnter && event->key() != Qt::Key_F2) {
        QTableView::keyPressEvent(event);
        return;
    }
    // Enter labels, as it does everywhere, but for in one of the user's own columns.
    const int column = currentIndex().column();
    const bool here =
        model_.isEditable(column) && (!isEnter || column >= EventsModel::OwnColumnCount);
    editing_->open(here ? column : EventsModel::Label);
}

void EventsTable::mousePressEvent(QMouseEvent* event) {
    if (foldsAt(*event)) {
        return;
    }
    const EventList& events = workspace_.events;
    const int place = rowAt(event->pos().y());
    const bool among = place >= 0 && events.isSelected(model_.shownRows()[place]) &&
                       event->modifiers() == Qt::NoModifier;
    clickedAmong_ = among ? events.selectedRows() : std::vector<int>();
    QTableView::mousePressEvent(event);
}

void EventsTable::mouseDoubleClickEvent(QMouseEvent* event) {
    if (foldsAt(*event)) {
        return;
    }
    const QModelIndex index = indexAt(event->pos());
    if (event->button() != Qt::LeftButton || event->modifiers() != Qt::NoModifier ||
        !index.isValid()) {
        QTableView::mouseDoubleClickEvent(event);
        return;
    }
    const int row = model_.shownRows()[index.row()];
    workspace_.events.select(
        std::ranges::binary_search(clickedAmong_, row) ? clickedAmong_ : std::vector{row}, row);
    editing_->open(model_.isEditable(index.column()) ? index.column() : EventsModel::Label);
}

// What is left of a double click must not narrow the selection again.
void EventsTable::mouseMoveEvent(QMouseEvent* event) {
    if (!editing_->isOpen()) {
        QTableView::mouseMoveEvent(event);
    }
}

void EventsTable::mouseReleaseEvent(QMouseEvent* event) {
    if (!editing_->isOpen()) {
        QTableView::mouseReleaseEvent(event);
    }
}

void EventsTable::resizeEvent(QResizeEvent* event) {
    QTableView::resizeEvent(event);
    if (event->size().height() < event->oldSize().height()) {
        scrollToCurrent();
    }
}

void EventsTable::paintEvent(QPaintEvent* event) {
    QTableView::paintEvent(event);
    paintHintIfEmpty(*this,
                     workspace_.events.size() > 0
                         ? tr("No event passes the filter or the threshold.")
                         : tr("No events yet. Drag a box around a call, or drop a table here."));
}

} // namespace chirpscope::ui
