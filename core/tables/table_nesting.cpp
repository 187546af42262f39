#include "core/tables/table_nesting.h"

#include "core/document/nesting.h"
#include "core/tables/column_map.h"
#include "core/tables/number_cells.h"
#include "core/tables/textgrid.h"

#include <QRegularExpression>

namespace chirpscope {
namespace {

using InRecording = std::pair<QString, QString>;

/// The id that a cell names, also as R and pandas write a column of numbers with gaps in it.
QString idNamedBy(QString cell, const QString& file, const QHash<InRecording, int>& uses) {
    if (uses.contains({file, cell})) {
        return cell;
    }
    cell = cell.trimmed();

    return marksNoValue(cell) ? QString() : cell.endsWith(".0") ? cell.chopped(2) : cell;
}

void nestByColumn(TableImport& imported, const QString& column) {
    std::vector<Event>& events = imported.table.events;
    QHash<InRecording, int> uses;
    for (const Event& event : events) {
        ++uses[{event.file, event.id}];
    }
    for (Event& event : events) {
        event.parent = idNamedBy(event.extras.value(column), event.file, uses);
    }
    const Nesting nesting(events, Nesting::Scope::Table);
    std::optional<std::size_t> stray;
    bool linksAny = false;
    for (int row = 0; const Event& event : events) {
        const bool links =
            nesting.parentOf(row) != Nesting::none && uses.value({event.file, event.parent}) == 1;
        linksAny = linksAny || links;
        if (!links && !event.parent.isEmpty() && !stray) {
            stray = row;
        }
        ++row;
    }
    if (linksAny && stray) {
        imported.warnings << QString("%1 has the parent \"%2\", which is not the id of one other "
                                     "event that it can lie in. The column \"%3\" is therefore "
                                     "kept as text, and no event is nested.")
                                 .arg(imported.placeOf(*stray), events[*stray].parent, column);
    }
    const bool nests = linksAny && !stray;
    for (Event& event : events) {
        if (nests) {
            event.extras.remove(column);
        } else {
            event.parent.clear();
        }
    }
    if (nests) {
        imported.table.extraColumns.removeAll(column);
    }
}

void nestByTiers(std::vector<Event>& events) {
    static const QRegularExpression ofElements(R"(^elements(?: \d+)? of (.+)$)");
    const QString column = tierColumn.toString();
    QHash<InRecording, std::vector<Event*>> tiers;
    for (Event& event : events) {
        tiers[{event.file, event.extras.value(column)}].push_back(&event);
    }
    const auto beginOf = [](const Event* event) { return event->time.low; };
    for (std::vector<Event*>& tier : tiers) {
        std::ranges::stable_sort(tier, {}, beginOf);
    }
    for (auto tier = tiers.cbegin(); tier != tiers.cend(); ++tier) {
        const QString name = ofElements.match(tier.key().second).captured(1);
        const auto above = tiers.constFind({tier.key().first, name});
        if (name.isEmpty() || above == tiers.cend()) {
            continue;
        }
        for (Event* element : *tier) {
            const double centre = element->time.centre();
            const auto next = std::ranges::upper_bound(*above, centre, {}, beginOf);
            if (next != above->begin() && (*std::prev(next))->time.contains(centre)) {
                element->parent = (*std::prev(next))->id;
            }
        }
    }
}

} // namespace

QString tierOfElements(const QString& parent, std::size_t number) {
    return (number == 1 ? QString("elements") : QString("elements %1").arg(number)) + " of " +
           parent;
}

void takeNesting(TableImport& imported) {
    const QStringList columns = imported.table.extraColumns;
    const auto found = std::ranges::find(columns, parentColumn, plainHeading);
    if (found != columns.end()) {
        nestByColumn(imported, *found);
    } else if (columns.contains(tierColumn)) {
        nestByTiers(imported.table.events);
    }
}

} // namespace chirpscope
