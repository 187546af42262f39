#include "core/batch/inputs.h"

#include "core/audio/recording_list.h"
#include "core/tables/file_bytes.h"
#include "core/tables/text_decoding.h"

#include <QDir>
#include <QSet>

namespace chirpscope::batch {

namespace {

QString textOfList(const QString& path) {
    const QByteArray bytes = readAtMost(path, qint64{256} << 20, "a list of files");
    QStringList doubts; // a name in a wrongly guessed code page fails as a file that is not found
    try {
        return decodeText(bytes, doubts);
    } catch (const Error& error) {
        throw fileError(path, error.what());
    }
}

QStringList listedIn(const QString& path) {
    QStringList paths;
    for (const QString& line : textOfList(path).remove(QChar::ByteOrderMark).split('\n')) {
        const QString entry = line.trimmed();
        if (entry.contains('\t')) {
            throw fileError(
                path,
                "this looks like a table, not a list of recordings with one path on each line.");
        }
        if (!entry.isEmpty() && !entry.startsWith('#')) {
            const QString beside = QDir::cleanPath(QFileInfo(path).dir().filePath(entry));
            paths << (QFileInfo::exists(beside) || !QFileInfo::exists(entry) ? beside : entry);
        }
    }
    return paths;
}

} // namespace

bool isCollection(const QString& path) {
    return QFileInfo(path).isDir() || path.endsWith(".txt", Qt::CaseInsensitive) ||
           path.endsWith(".lst", Qt::CaseInsensitive);
}

QStringList expandInputs(const QStringList& arguments, QStringList* passedOver) {
    QStringList paths;
    for (const QString& argument : arguments) {
        const qsizetype before = paths.size();
        const bool isList = isCollection(argument) && !QFileInfo(argument).isDir();
        for (const QString& entry : isList ? listedIn(argument) : QStringList{argument}) {
            paths << (QFileInfo(entry).isDir() ? recordingsIn(entry, {}, passedOver)
                                               : QStringList{entry});
        }
        if (paths.size() == before) {
            throw fileError(argument, "it holds no recordings.");
        }
    }
    QSet<QString> seen;
    paths.removeIf([&](const QString& path) {
        const qsizetype count = seen.size();
        seen << QFileInfo(path).absoluteFilePath();
        return seen.size() == count;
    });
    return paths;
}

QStringList namesInTable(const QStringList& paths) {
    QStringList names;
    for (const QString& path : paths) {
        names << QFileInfo(path).fileName();
    }
    return names.removeDuplicates() == 0 ? names : paths;
}

} // namespace chirpscope::batch
