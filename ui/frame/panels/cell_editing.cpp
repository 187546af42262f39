#include "ui/frame/panels/cell_editing.h"

#include "ui/frame/panels/events_table.h"
#include "ui/frame/plot/label_editor.h"
#include "ui/frame/style/theme.h"

#include <QHeaderView>
#include <QScrollBar>

namespace chirpscope::ui {
namespace {

/// Few enough to hide the rounding of a change of unit.
constexpr int mostTypedDigits = 12;

bool isOfOneEvent(int column) {
    return column == EventsModel::Begin || column == EventsModel::End;
}

} // namespace

CellEditing::CellEditing(Workspace& workspace, EventsTable& table)
    : QObject(&table), workspace_(workspace), table_(table) {
    connect(&table.events(), &QAbstractItemModel::modelReset, this, &CellEditing::place,
            Qt::QueuedConnection);
    connect(table.horizontalHeader(), &QHeaderView::sectionResized, this, &CellEditing::place,
            Qt::QueuedConnection);
}

QString CellEditing::shownText(int row, int column) const {
    const EventsModel& model = table_.events();
    const EventRef ref = workspace_.events.refAt(row);
    const double size = model.unitOf(column).size;
    const auto number = size == 1 ? std::nullopt : model.numberAt(ref, column);
    return number ? qs(roundedText(*number / size, mostTypedDigits)) : model.textAt(ref, column);
}

void CellEditing::offerTexts(int column) {
    const EventsModel& model = table_.events();
    if (column == EventsModel::Label) {
        offerCompletions(*field_, knownLabels(workspace_));
    } else if (model.holdsText(column)) {
        QStringList texts;
        for (const AttributeValue& listed : workspace_.labels().attributeValues()) {
            if (listed.column == model.heading(column)) {
                texts << listed.value;
            }
        }
        workspace_.events.forEach([&](int, const EventRef& ref) {
            if (const QString text = model.textAt(ref, column);
                texts.empty() || text != texts.back()) {
                texts << text;
            }
        });
        offerCompletions(*field_, texts);
    }
}

void CellEditing::open(int column) {
    EventList& events = workspace_.events;
    EventsModel& model = table_.events();
    if (field_) {
        field_->finish(true);
    }
    const int row = events.currentRow();
    if (row == EventList::noRow || !model.isEditable(column)) {
        return;
    }
    if (isOfOneEvent(column)) {
        events.select(row);
    }
    event_.emplace(events, std::vector{row});
    heading_ = model.heading(column);
    // The model takes seconds and hertz, and the heading may say kHz.
    field_ = new EventField(
        workspace_, table_.viewport(),
        [&model, heading = heading_, size = model.unitOf(column).size](const std::vector<int>& rows,
                                                                       const QString& text) {
            const auto number = size == 1 ? std::nullopt : typedNumber(text);
            model.enter(rows, static_cast<int>(model.headings().indexOf(heading)),
                        number ? qs(roundedText(*number * size, mostTypedDigits)) : text);
        });
    field_->setAccessibleName(model.title(column));
    offerTexts(column);
    // The neighbours are those that the user sees now, before the text sorts the rows anew.
    const int here = model.placeOf(row);
    const auto neighbour = [&](int step) {
        const bool exists = here >= 0 && model.hasIndex(here + step, 0);
        return HeldEvents(events, {exists ? model.shownRows()[here + step] : EventList::noRow});
    };
    connect(field_, &EventField::tabbed, this,
            [this, next = neighbour(1), previous = neighbour(-1)](int step) {
                moveOn(step, step > 0 ? next : previous);
            });
    table_.selectionModel()->setCurrentIndex(model.index(here, column),
                                             QItemSelectionModel::NoUpdate);
    QStringList texts;
    for (const int selected : events.selectedRows()) {
        texts << shownText(selected, column);
    }
    field_->open(texts);
    place();
}

void CellEditing::place() {
    if (!isOpen()) {
        return;
    }
    const EventsModel& model = table_.events();
    const int here = model.placeOf(event_->row());
    const auto column = static_cast<int>(model.headings().indexOf(heading_));
    if (here < 0 || column < 0) {
        return;
    }
    table_.scrollTo(model.index(here, column));
    constexpr int leastDigits = 12;
    const bool hidden = table_.isColumnHidden(column);
    field_->setGeometry(hidden ? 0 : table_.columnViewportPosition(column),
                        table_.rowViewportPosition(here),
                        std::max(table_.columnWidth(column),
                                 leastDigits * table_.fontMetrics().horizontalAdvance('0')),
                        table_.rowHeight(here));
}

void CellEditing::moveOn(int step, const HeldEvents& next) {
    EventList& events = workspace_.events;
    const EventsModel& model = table_.events();
    const bool several = events.selectedRows().size() > 1;
    std::vector<int> columns = table_.shownColumns();
    std::erase_if(columns, [&](int column) {
        return !model.isEditable(column) || (several && isOfOneEvent(column));
    });
    if (columns.empty() || model.placeOf(events.currentRow()) < 0) {
        return;
    }
    const auto at =
        std::ranges::find(columns, model.headings().indexOf(heading_)) - columns.begin();
    const auto to = at + step;
    if (to >= 0 && to < std::ssize(columns)) {
        open(columns[to]);
        return;
    }
    if (const int row = next.row(); !several && model.placeOf(row) >= 0) {
        events.select(row);
        workspace_.revealCurrentEvent();
        open(step > 0 ? columns.front() : columns.back());
    } else { // there is nowhere further to go
        open(step > 0 ? columns.back() : columns.front());
    }
}

} // namespace chirpscope::ui
