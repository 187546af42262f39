#pragma once

#include "core/tables/table_writer.h"
#include "tests/support/tables.h"

namespace chirpscope::test {

inline std::vector<Event> eventsOf(const QByteArray& text) {
    return parseTable(text).table.events;
}

inline QByteArray bytesOf(const TableExport& content, TableFormat format) {
    QStringList warnings;
    return tableBytes(content, format, warnings);
}

inline const QByteArray ravenStart = "Selection\tView\tChannel\tBegin Time (s)\tEnd Time (s)\t";

} // namespace chirpscope::test
