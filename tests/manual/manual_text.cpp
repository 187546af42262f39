#include "tests/manual/manual_text.h"

#include "core/base/qt/output_file.h"
#include "tests/support/files.h"

#include <QRegularExpression>

namespace chirpscope::test {

QString manualPath(const QString& name) {
    return MANUAL_DIR "/" + name;
}

QString manualText(const QString& name) {
    return QString::fromUtf8(contentsOf(manualPath(name))).remove('\r');
}

void writeManualText(const QString& name, const QString& text) {
    if (!QFile::exists(manualPath(name)) || manualText(name) != text) {
        writeWhole(manualPath(name), text.toUtf8());
    }
}

QString markdownTable(const QList<QStringList>& rows) {
    QString table;
    for (QStringList row : rows) {
        const bool isHeading = table.isEmpty();
        table += "| " + row.replaceInStrings("|", "\\|").join(" | ") + " |\n";
        if (isHeading) {
            table += QString("|---").repeated(row.size()) + "|\n";
        }
    }
    return table;
}

QString withTable(const QString& page, const QString& heading, const QString& table) {
    const QRegularExpression place("^#+ " + QRegularExpression::escape(heading) +
                                       R"(\n(?:[^|#\n].*\n|\n)*((?:\|.*\n)+))",
                                   QRegularExpression::MultilineOption);
    const QRegularExpressionMatch found = place.match(page);
    if (!found.hasMatch()) {
        throw std::runtime_error("The page has no table under \"" + heading.toStdString() + "\".");
    }
    return QString(page).replace(found.capturedStart(1), found.capturedLength(1), table);
}

} // namespace chirpscope::test
