#include "core/tables/plain_table.h"

#include "core/base/qt/files.h"
#include "core/tables/delimited.h"
#include "core/tables/file_bytes.h"
#include "core/tables/xlsx.h"

namespace chirpscope {

void requirePlainTableName(const QString& path) {
    static const QStringList endings{".csv", ".tsv", ".xlsx"};
    if (!path.isEmpty() && std::ranges::none_of(endings, [&](const QString& ending) {
            return path.endsWith(ending, Qt::CaseInsensitive);
        })) {
        throw SettingError(path.toStdString() + ": the name must end in .csv, .tsv or .xlsx.");
    }
}

char separatorFor(const QString& path) {
    requirePlainTableName(path);
    if (path.endsWith(".xlsx", Qt::CaseInsensitive)) {
        return workbookSeparator;
    }
    return path.endsWith(".tsv", Qt::CaseInsensitive) ? '\t' : ',';
}

QByteArray textCell(const QString& text, char separator) {
    if (separator == workbookSeparator) { // its quotes tell text from numbers
        return '"' + guardFormula(text).toUtf8().replace('"', "\"\"") + '"';
    }
    return quotedCell(guardFormula(text), QChar(separator)).toUtf8();
}

Output plainTableOutput(const QString& path, const LineSource& emitLines) {
    const auto writeText = [emitLines](OutputFile& file) {
        emitLines([&](const QByteArray& lines) { file.put(lines); });
    };
    const auto writeWorkbook = [path, emitLines](OutputFile& file) {
        QByteArray lines;
        qsizetype count = -1;
        emitLines([&](const QByteArray& more) {
            count += more.count('\n');
            if (count > qsizetype{mostExcelRows}) {
                throw fileError(path, "Excel holds at most 1,048,575 rows. Write a .csv instead.");
            }
            lines += more;
        });
        file.put(namingFile(path, [&] { return xlsxOfLines(lines); }));
    };
    return {path, path.endsWith(".xlsx", Qt::CaseInsensitive) ? FileWriter(writeWorkbook)
                                                              : FileWriter(writeText)};
}

void writePlainTable(const QString& path, const LineSource& emitLines) {
    writeTogether({plainTableOutput(path, emitLines)});
}

QByteArray withLastCell(QByteArray lines, const QString& cell, char separator) {
    return lines.replace('\n', separator + textCell(cell, separator) + '\n');
}

} // namespace chirpscope
