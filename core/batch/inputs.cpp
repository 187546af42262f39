#include "core/batch/inputs.h"

#include "core/audio/recording_list.h"
#include "core/events/file_bytes.h"

#include <QDirIterator>
#include <QSet>

#include <numeric>

namespace chirpscope::batch {

namespace {

QString folded(QString name) {
    return name.replace('\\', '/')
        .section('/', -1)
        .normalized(QString::NormalizationForm_C)
        .toCaseFolded();
}

QString stemOf(const QString& path) {
    return QFileInfo(folded(path)).completeBaseName();
}

QStringList listedIn(const QString& path) {
    QStringList paths;
    const QString text = QString::fromUtf8(readAtMost(path, qint64{256} << 20, "a list of files"));
    for (const QString& line :
         QString(text).remove(QChar::ByteOrderMark).replace('\r', '\n').split('\n')) {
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

QStringList expandInputs(const QStringList& arguments) {
    QStringList paths;
    for (const QString& argument : arguments) {
        const qsizetype before = paths.size();
        const bool isList = isCollection(argument) && !QFileInfo(argument).isDir();
        for (const QString& entry : isList ? listedIn(argument) : QStringList{argument}) {
            paths << (QFileInfo(entry).isDir() ? recordingsIn(entry) : QStringList{entry});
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

RecordingIndex::RecordingIndex(QStringList paths) : paths_(std::move(paths)) {
    for (qsizetype index = 0; index < paths_.size(); ++index) {
        byStem_.insert(stemOf(paths_[index]), index);
    }
}

std::vector<qsizetype> RecordingIndex::bestFor(const QString& named) const {
    std::vector<qsizetype> best;
    if (named.isEmpty()) {
        best.resize(paths_.size());
        std::iota(best.begin(), best.end(), 0);
        return best;
    }
    int bestMatch = 1;
    for (const QString& stem : QSet{stemOf(named), folded(named)}) {
        for (const qsizetype index : byStem_.values(stem)) {
            const int match = fileMatch(named, paths_[index]);
            if (match > bestMatch) {
                bestMatch = match;
                best.clear();
            }
            if (match == bestMatch) {
                best.push_back(index);
            }
        }
    }
    return best;
}

std::vector<std::vector<std::size_t>>
RecordingIndex::shareOut(const std::vector<Event>& events) const {
    std::vector<std::vector<std::size_t>> shares(paths_.size());
    QHash<QString, std::vector<qsizetype>> owners;
    for (std::size_t row = 0; row < events.size(); ++row) {
        const QString& named = events[row].file;
        if (!owners.contains(named)) {
            owners.insert(named, bestFor(named));
        }
        for (const qsizetype owner : owners[named]) {
            shares[owner].push_back(row);
        }
    }
    return shares;
}

std::vector<QStringList> RecordingIndex::tablesIn(const QString& folder, QStringList& stray) const {
    std::vector<QStringList> tables(paths_.size());
    QDirIterator files(folder, {"*.csv", "*.tsv", "*.txt", "*.xlsx", "*.TextGrid", "*.svl"},
                       QDir::Files, QDirIterator::Subdirectories);
    while (files.hasNext()) {
        const QString table = files.next();
        const QString name = folded(table);
        // The longest name wins, and night_1 does not own the table of night_1_2.
        qsizetype end = name.size() - 1;
        while (end > 0 && !((name[end] == '.' || (QStringView(u"_- ").contains(name[end]) &&
                                                  name[end + 1].isLetter())) &&
                            byStem_.contains(name.left(end)))) {
            --end;
        }
        if (end == 0) {
            stray << table;
            continue;
        }
        // Among namesakes, the folders above them decide.
        const QString likeness = QFileInfo(table).absoluteDir().filePath(
            QFileInfo(paths_[byStem_.value(name.left(end))]).fileName());
        for (const qsizetype owner : bestFor(likeness)) {
            tables[owner] << table;
        }
    }
    stray.sort();
    return tables;
}

} // namespace chirpscope::batch
