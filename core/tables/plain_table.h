#pragma once

#include <QByteArray>
#include <QString>

#include <functional>

// Tables whose rows are not events, such as a track's points. They are made as separated text.
namespace chirpscope {

using TextSink = std::function<void(const QByteArray&)>;

/// What goes between the cells of a table for `path`, which is empty for standard output. Throws
/// SettingError unless it is a .csv, a .tsv or an .xlsx.
char separatorFor(const QString& path);

/// Writes the lines that `emitLines` hands to its sink, whole or not at all.
void writePlainTable(const QString& path, const std::function<void(const TextSink&)>& emitLines);

/// `lines`, each with `cell` added at its end.
QByteArray withLastCell(QByteArray lines, const QString& cell, char separator);

} // namespace chirpscope
