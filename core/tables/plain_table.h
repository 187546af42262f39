#pragma once

#include "core/base/qt/output_file.h"

#include <QByteArray>
#include <QString>

#include <functional>

// Tables whose rows are not events, such as a track's points. They are made as separated text.
namespace chirpscope {

using TextSink = std::function<void(const QByteArray&)>;

/// Stands between the cells of lines from which a workbook is to be made.
inline constexpr char workbookSeparator = '\x1F';

/// Throws SettingError unless `path` is a .csv, a .tsv or an .xlsx, or is empty for standard
/// output.
void requirePlainTableName(const QString& path);

/// What goes between the cells of a table for `path`. Throws as requirePlainTableName() does.
char separatorFor(const QString& path);

/// A cell that holds `text`, which a spreadsheet will not take for a formula, nor a workbook change
/// into a number that reads otherwise.
QByteArray textCell(const QString& text, char separator);

/// Hands the lines of a table to its sink, a few at a time.
using LineSource = std::function<void(const TextSink&)>;

/// `emitLines` is called when the output is written.
Output plainTableOutput(const QString& path, const LineSource& emitLines);

/// Writes that output whole or not at all.
void writePlainTable(const QString& path, const LineSource& emitLines);

/// `lines`, each with `cell` added at its end.
QByteArray withLastCell(QByteArray lines, const QString& cell, char separator);

} // namespace chirpscope
