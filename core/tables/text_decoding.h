#pragma once

#include <QStringList>

namespace chirpscope {

/// The text of a table, with "\n" for every kind of line end. UTF-8, UTF-16 and UTF-32 are told
/// by their marks or their zero bytes. Anything else is taken as the first of likelyCodePages(), or
/// as Windows-1252, with a warning.
/// A `codePage` ("Shift_JIS") takes the place of that guess. Throws Error, with no file name, if
/// the bytes are not text, and SettingError if the code page is not known.
QString decodeText(const QByteArray& bytes, QStringList& warnings, const QString& codePage = {});

} // namespace chirpscope
