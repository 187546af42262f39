#pragma once

#include "core/tables/table_writer.h"

#include <QHash>

// What the writers of tables with headings share.
namespace chirpscope {

inline constexpr QStringView clockColumn = u"clock_time";

/// The event columns and the computed ones, under our own names.
QStringList ownHeadings(const TableExport& content);

/// The columns that end every row: the parent if any event has one, the imported ones, and the
/// clock time if any is known.
class TextColumns {
public:
    /// They follow the headings `before`. One that could be taken for any of those is renamed.
    TextColumns(const TableExport& content, QStringList before);

    const QStringList& allHeadings() const { return headings_; }
    QStringList cells(const Event& event) const;

private:
    QStringList headings_;
    QStringList extras_;
    QHash<QString, const RecordingExtent*> clocks_;
    /// Whether the table has clock times from an earlier export, which the fresh ones replace.
    bool replacesClock_ = false;
    bool hasParents_ = false;
};

/// Reports progress, and checks for a stop, every so many rows.
void reportRow(const Task& task, std::size_t row, std::size_t rows);

} // namespace chirpscope
