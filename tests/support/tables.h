#pragma once

#include "core/tables/file_bytes.h"
#include "core/tables/table_fitting.h"
#include "core/tables/table_limits.h"

namespace chirpscope::test {

/// The events of a table of any format, with no recordings at hand. Errors name no file.
inline TableImport parseTable(const QByteArray& bytes) {
    const EventRows rows = cutTable(bytes);
    TableImport imported = eventsFrom(rows);
    fitToRecordings(imported, rows, {}, {});
    return imported;
}

/// The same from a file, which errors name.
inline TableImport readTable(const QString& path) {
    const QByteArray bytes = readAtMost(path, maxTableBytes, "a table");
    return namingFile(path, [&] { return parseTable(bytes); });
}

} // namespace chirpscope::test
