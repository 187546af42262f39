#pragma once

#include "core/base/error.h"

#include <QLocale>

// The limits that docs/files.md states.
namespace chirpscope {

inline constexpr qint64 maxTableBytes = qint64{512} << 20;
inline constexpr qint64 maxTableRows = 5'000'000;
inline constexpr qint64 maxTableColumns = 2'000;
inline constexpr qint64 maxTableCells = 100'000'000;
inline constexpr qint64 maxLineCharacters = 1'000'000;
inline constexpr qint64 maxUnpackedBytes = qint64{1} << 30;
inline constexpr qint64 maxSheetCharacters = 200'000'000;
inline constexpr qint64 maxXmlDepth = 64;
inline constexpr qint64 maxJsonBytes = 128'000'000;
/// Beyond this many, the remarks on rows are only counted.
inline constexpr qsizetype mostRowWarnings = 10'000;
/// How many rows of titles and notes may stand above a table.
inline constexpr std::size_t longestPreamble = 30;

/// Throws Error if `count` is past `limit`. `things` are what is counted: "rows".
inline void checkLimit(qint64 count, qint64 limit, const char* things, qint64 line = 0) {
    if (count > limit) {
        const QString place = line > 0 ? QString(" (line %1)").arg(line) : QString();
        throw Error(QString("a table may have at most %1 %2%3.")
                        .arg(QLocale(QLocale::English).toString(limit), things, place)
                        .toStdString());
    }
}

} // namespace chirpscope
