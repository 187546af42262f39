#include "core/tables/label_file.h"

#include "core/tables/file_bytes.h"
#include "core/tables/text_decoding.h"

#include <QRegularExpression>
#include <QSet>

namespace chirpscope {
namespace {

constexpr qint64 maxLabelFileBytes = 4 << 20;
constexpr qsizetype longestLabelLine = 1000;

/// Takes the colour and the key off the end, so that a name may hold commas.
Label labelOnLine(QString line) {
    static const QRegularExpression keyFirst(R"(^(\w)\s*=\s*(\S.*)$)");
    static const QRegularExpression lastCell(R"(^(.+)[\t,;] *(#[[:xdigit:]]{6}|\w|)$)");
    Label label;
    if (const auto match = keyFirst.match(line); match.hasMatch()) {
        label.key = match.captured(1);
        line = match.captured(2);
    }
    for (auto match = lastCell.match(line); match.hasMatch(); match = lastCell.match(line)) {
        if (const QString cell = match.captured(2); cell.startsWith('#')) {
            label.colour = cell.toLower();
        } else if (!cell.isEmpty()) {
            label.key = cell;
        }
        line = match.captured(1).trimmed();
    }
    const bool quoted = line.size() > 1 && line.startsWith('"') && line.endsWith('"');
    label.name = quoted ? line.sliced(1, line.size() - 2).replace("\"\"", "\"") : line;
    return label;
}

LabelImport labelsIn(const QByteArray& bytes) {
    static const QRegularExpression notALabel(
        R"(^[\s,;]*$|^(name|label)s?([\s,;]+(colou?r|key|shortcut))*$)",
        QRegularExpression::CaseInsensitiveOption);
    LabelImport result;
    QSet<QString> names;
    QSet<QString> keys;
    const QStringList lines = decodeText(bytes, result.warnings).split('\n');
    for (qsizetype index = 0; index < lines.size(); ++index) {
        const QString line = lines[index].trimmed();
        if (line.size() > longestLabelLine) {
            throw Error("line " + std::to_string(index + 1) + " is too long to be a label.");
        }
        if (line.contains(notALabel)) {
            continue;
        }
        Label label = labelOnLine(line);
        const QString place = QString("Line %1").arg(index + 1);
        if (names.contains(label.name)) {
            result.warnings << place + " is left out: \"" + label.name + "\" is listed already.";
            continue;
        }
        if (!label.key.isEmpty() && keys.contains(label.key.toLower())) {
            result.warnings << place + ": the key " + label.key + " belongs to an earlier label.";
            label.key.clear();
        }
        names.insert(label.name);
        keys.insert(label.key.toLower());
        result.labels.push_back(std::move(label));
    }
    if (result.labels.empty()) {
        throw Error("it holds no labels. Put one on each line.");
    }
    return result;
}

} // namespace

LabelImport readLabels(const QString& path) {
    const QByteArray bytes = readAtMost(path, maxLabelFileBytes, "a list of labels");
    return namingFile(path, [&] { return labelsIn(bytes); });
}

} // namespace chirpscope
