#pragma once

#include "core/events/column_map.h"
#include "core/events/delimited.h"
#include "core/events/table_reader.h"

namespace chirpscope {

/// A table of any format, once it is cut into cells and its columns are known.
struct EventRows {
    QStringList headings;
    ColumnMap columns;
    std::vector<Row> rows;
    QChar separator;
    /// Whether text cells may carry guardFormula()'s apostrophe.
    bool formulasGuarded = false;
};

/// Turns rows into events. A row that cannot be used becomes a warning with its line.
TableImport eventsFrom(const EventRows& source, const Task& task);

} // namespace chirpscope
