#pragma once

#include "core/base/task.h"
#include "core/events/event.h"

namespace chirpscope {

struct TableImport {
    EventTable table;
    /// Every row that was left out, by line and cause, and any other doubt.
    QStringList warnings;
};

inline constexpr qint64 maxTableBytes = qint64{512} << 20;

/// Reads a CSV or TSV table, a Raven selection table or Audacity labels, told apart by content.
/// Throws Error, naming the file and the cause, if it is none of them or no row can be used.
TableImport readTable(const QString& path, const Task& task = {});

/// As readTable(), but errors name no file.
TableImport parseTable(const QByteArray& bytes, const Task& task = {});

} // namespace chirpscope
