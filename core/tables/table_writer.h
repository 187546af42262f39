#pragma once

#include "core/base/qt/output_file.h"
#include "core/base/task.h"
#include "core/document/event.h"

namespace chirpscope {

enum class TableFormat { Csv, Tsv, Xlsx, Raven, Audacity, TextGrid };

struct TableFormatInfo {
    TableFormat format;
    QString title;
    /// With its dot: ".selections.txt".
    QString extension;
    bool holdsMeasurements;
};

const std::vector<TableFormatInfo>& tableFormats();
/// By the extension of `path`. Throws SettingError, listing the extensions, if it has none of them.
const TableFormatInfo& tableFormatOf(const QString& path);

/// A column of numbers that the program computed.
struct ValueColumn {
    QString name;
    QString ravenName;
    /// Headings that mean the same measure elsewhere. An imported column under one of them, or
    /// under `name`, is written as "imported_<heading>" so that nobody takes it for a fresh value.
    QStringList aliases;
    /// For showing the column; files do not hold these.
    QString unit{};
    QString help{};
    /// If there are any, a value is the number of one of these, from 0, and is written as that
    /// word.
    QStringList words{};

    /// The cell for `value`, in a column that has words.
    QString wordFor(std::optional<double> value) const {
        return value ? words.value(static_cast<qsizetype>(*value)) : QString();
    }
};

/// A recording that events refer to. Raven tables need its length and its band.
struct RecordingExtent {
    /// As the events name it.
    QString file{};
    Region bounds{};
    /// The date and time of day, in ISO 8601, so many seconds in. Null if that is not known.
    std::function<QString(double)> clock{};
    QString path{};
    double timeExpansion = 1;
};

struct TableExport {
    EventTable table{};
    std::vector<ValueColumn> columns{};
    /// For each event, a value or an empty cell for each column.
    std::vector<std::vector<std::optional<double>>> values{};
    /// In the order in which Raven is to join them.
    std::vector<RecordingExtent> recordings{};
    /// When each file begins along the joined files, for want of the recordings.
    QMap<QString, double> fileStarts{};
};

/// The heading under which the imported column `heading` stands beside `columns`.
QString headingBeside(const QString& heading, const std::vector<ValueColumn>& columns);

/// Text is UTF-8 with "\n" line ends. Adds to `warnings` whatever the format cannot hold.
QByteArray tableBytes(const TableExport& content, TableFormat format, QStringList& warnings,
                      const Task& task = {});

/// The table in the format of the extension of `path`. Adds to `warnings` as tableBytes() does.
Output tableOutput(const QString& path, const TableExport& content, QStringList& warnings,
                   const Task& task = {});

/// Writes that output whole or not at all, and returns the warnings.
QStringList writeTable(const QString& path, const TableExport& content, const Task& task = {});

} // namespace chirpscope
