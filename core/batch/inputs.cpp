#include "core/batch/inputs.h"

#include "core/audio/recording_list.h"
#include "core/tables/file_bytes.h"
#include "core/tables/file_sharing.h"

#include <QDirIterator>
#include <QSet>

#include <numeric>

namespace chirpscope::batch {

namespace {

QString stemOf(const QString& path) {
    return QFileInfo(foldedName(path)).completeBaseName();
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

std::vector<std::vector<std::size_t>> shareOut(const std::vector<Event>& events,
                                               const QStringList& paths) {
    auto owners = recordingsByName(events, paths);
    owners[""].resize(paths.size());
    std::iota(owners[""].begin(), owners[""].end(), 0);
    std::vector<std::vector<std::size_t>> shares(paths.size());
    for (std::size_t row = 0; row < events.size(); ++row) {
        for (const std::size_t owner : owners[events[row].file]) {
            shares[owner].push_back(row);
        }
    }
    return shares;
}

std::vector<QStringList> tablesIn(const QString& folder, const QStringList& paths,
                                  QStringList& stray) {
    QHash<QString, QString> namesByStem;
    for (const QString& path : paths) {
        namesByStem.insert(stemOf(path), QFileInfo(path).fileName());
    }
    // Each table stands in as an event of the recording that would lie beside it, so that among
    // namesakes the folders above them decide.
    std::vector<Event> standIns;
    QDirIterator files(
        folder,
        {"*.csv", "*.tsv", "*.txt", "*.xlsx", "*.TextGrid", "*.svl", "*.eaf", "*.data", "*.json"},
        QDir::Files, QDirIterator::Subdirectories);
    while (files.hasNext()) {
        const QString table = files.next();
        const QString name = foldedName(table);
        if (name.endsWith(".settings.json")) {
            continue;
        }
        // The longest name wins, and night_1 does not own the table of night_1_2.
        qsizetype end = name.size() - 1;
        while (end > 0 && !((name[end] == '.' || (QStringView(u"_- ").contains(name[end]) &&
                                                  name[end + 1].isLetter())) &&
                            namesByStem.contains(name.left(end)))) {
            --end;
        }
        if (end == 0) {
            stray << table;
            continue;
        }
        standIns.push_back(
            {.file = QFileInfo(table).absoluteDir().filePath(namesByStem[name.left(end)]),
             .label = table});
    }
    std::vector<QStringList> tables;
    for (const auto& share : shareOut(standIns, paths)) {
        tables.emplace_back();
        for (const std::size_t row : share) {
            tables.back() << standIns[row].label;
        }
        const auto isSecondChoice = [](const QString& table) {
            return QStringList{"json", "data", "eaf"}.contains(QFileInfo(table).suffix().toLower());
        };
        if (!std::ranges::all_of(tables.back(), isSecondChoice)) {
            tables.back().removeIf(isSecondChoice);
        }
        tables.back().sort();
    }
    if (std::ranges::all_of(tables, &QStringList::isEmpty)) {
        throw fileError(folder, "no table in it is named after any of the recordings.");
    }
    stray.sort();
    return tables;
}

} // namespace chirpscope::batch
