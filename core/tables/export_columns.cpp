#include "core/tables/export_columns.h"

#include "core/document/nesting.h"
#include "core/tables/column_map.h"

#include <QRegularExpression>
#include <QSet>

namespace chirpscope {
namespace {

bool holdsOnlyClockTimes(const std::vector<Event>& events) {
    static const QRegularExpression ours(R"(^(\d{4}-\d\d-\d\dT\d\d:\d\d:\d\d.*)?$)");
    const QString column = clockColumn.toString();
    return std::ranges::all_of(
        events, [&](const Event& event) { return event.extras.value(column).contains(ours); });
}

QSet<QString> filledExtras(const std::vector<Event>& events) {
    QSet<QString> filled;
    for (const Event& event : events) {
        for (auto extra = event.extras.begin(); extra != event.extras.end(); ++extra) {
            filled.insert(extra.key());
        }
    }
    return filled;
}

/// Whether a reader would take the column `heading` for a part of the event.
bool wouldMislead(const QStringList& before, const QString& heading, bool isFilled) {
    const ColumnMap without = ColumnMap::fromHeadings(before);
    ColumnMap with = ColumnMap::fromHeadings(before + QStringList{heading});
    if (!isFilled) { // an empty column is passed over in the search for labels
        with[ColumnMap::Label] = without[ColumnMap::Label];
    }
    return with != without ||
           (without.dialect == ColumnMap::Dialect::Raven && plainHeading(heading) == "selection");
}

} // namespace

QStringList ownHeadings(const TableExport& content) {
    QStringList headings{"id", "file", "channel", "begin_s", "end_s", "low_hz", "high_hz", "label"};
    for (const ValueColumn& column : content.columns) {
        headings << column.name;
    }
    return headings;
}

TextColumns::TextColumns(const TableExport& content, QStringList before)
    : headings_(std::move(before)), extras_(content.table.extraColumns) {
    for (const RecordingExtent& recording : content.recordings) {
        if (recording.clock) {
            clocks_.insert(recording.file, &recording);
        }
    }
    replacesClock_ = !clocks_.empty() && extras_.contains(clockColumn) &&
                     holdsOnlyClockTimes(content.table.events);
    if (replacesClock_) {
        extras_.removeAll(clockColumn);
    }
    hasParents_ = content.table.hasParents ||
                  !std::ranges::all_of(content.table.events, &QString::isEmpty, &Event::parent);
    if (hasParents_) {
        headings_ << parentColumn.toString();
    }
    const QStringList fixed = headings_;
    const QSet<QString> filled = filledExtras(content.table.events);
    for (const QString& column : std::as_const(extras_)) {
        QString heading = headingBeside(column, content.columns);
        while (headings_.contains(heading) || (!clocks_.empty() && heading == clockColumn) ||
               wouldMislead(fixed, heading, filled.contains(column))) {
            heading = "imported_" + heading;
        }
        headings_ << heading;
    }
    if (!clocks_.empty()) {
        headings_ << clockColumn.toString();
    }
}

QStringList TextColumns::cells(const Event& event) const {
    QStringList texts;
    if (hasParents_) {
        texts << event.parent;
    }
    for (const QString& column : extras_) {
        texts << event.extras.value(column);
    }
    if (const RecordingExtent* recording = clocks_.value(event.file)) {
        texts << recording->clock(event.time.low);
    } else if (!clocks_.empty()) {
        texts << (replacesClock_ ? event.extras.value(clockColumn.toString()) : QString());
    }
    return texts;
}

void reportRow(const Task& task, std::size_t row, std::size_t rows) {
    if (row % 256 == 0) {
        task.report(static_cast<double>(row) / static_cast<double>(rows));
    }
}

} // namespace chirpscope
