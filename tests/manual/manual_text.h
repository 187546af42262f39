#pragma once

#include <QStringList>

/// Reads and rewrites the manual's pages in the source tree.
namespace chirpscope::test {

/// The path of a page, such as "songs.md", or of any other file under docs/.
QString manualPath(const QString& name);
QString manualText(const QString& name);
void writeManualText(const QString& name, const QString& text);

/// The first row is the heading.
QString markdownTable(const QList<QStringList>& rows);
/// `page` with `table` in the place of the first table after `heading`. Throws if there is none.
QString withTable(const QString& page, const QString& heading, const QString& table);

} // namespace chirpscope::test
