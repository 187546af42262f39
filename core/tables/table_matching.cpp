#include "core/tables/table_matching.h"

#include "core/base/qt/files.h"
#include "core/document/project_table.h"
#include "core/tables/event_files.h"

#include <QDirIterator>

namespace chirpscope {
namespace {

using NamedMatches = QHash<QString, RecordingIndex::Match>;

int foldersInCommon(const RecordingIndex::Match& match) {
    return (match.fit - 1) / 2;
}

QString folderIn(QString name) {
    return name.replace('\\', '/').section('/', 0, -2);
}

/// Whether the folder in `name` is on this disk, beside the one that holds the recording at `path`.
bool namesNeighbourOf(QString name, const QString& path, int sharedFolders) {
    const QString theirs = name.replace('\\', '/').section('/', -2 - sharedFolders, -2);
    const QString own = absolutePathOf(path);
    const QFileInfo folder(own.section('/', 0, -3 - sharedFolders) + '/' + theirs);
    return name.count('/') > sharedFolders && !theirs.contains("..") && !theirs.startsWith('.') &&
           folder.isDir() && folder != QFileInfo(folderIn(own));
}

/// Whether two names lead through folders that lie beside each other, as those of two sites do.
/// The first shares `fewer` folders with a recording, and the second shares more.
bool areSiblings(const QString& first, const QString& second, int fewer) {
    const auto above = [fewer](const QString& name) {
        return folderIn(name).section('/', 0, -2 - fewer);
    };
    return folderIn(first).count('/') >= fewer && !folderIn(first).isEmpty() &&
           folderIn(first).count('/') == folderIn(second).count('/') &&
           above(first) == above(second);
}

/// A table may cover more of a study than the recordings at hand. Its rows of "site2/a.wav" stay
/// off "site1/a.wav" if other rows name that file, or name its folder while site2 lies beside it,
/// on this disk or in the table's paths.
void removeWorseFits(NamedMatches& matches, const RecordingIndex& recordings) {
    const auto folderOf = [&](std::size_t index) {
        return recordings.pathAt(index).section('/', 0, -2);
    };
    QHash<std::size_t, int> bestFit;
    // For each folder of recordings: the name that shares most folders with it, and how many.
    QHash<QString, std::pair<int, QString>> closest;
    for (const auto& [name, match] : std::as_const(matches).asKeyValueRange()) {
        for (const std::size_t index : match.recordings) {
            bestFit[index] = std::max(bestFit[index], match.fit);
            auto& best = closest[folderOf(index)];
            best = std::max(best, std::pair(foldersInCommon(match), name));
        }
    }
    for (auto match = matches.begin(); match != matches.end(); ++match) {
        const int common = foldersInCommon(*match);
        std::erase_if(match->recordings, [&](std::size_t index) {
            const auto& [most, other] = closest[folderOf(index)];
            return match->fit < bestFit[index] ||
                   (common < most &&
                    (areSiblings(match.key(), other, common) ||
                     namesNeighbourOf(match.key(), recordings.pathAt(index), common)));
        });
    }
}

/// The first name whose folder lies beside that of its recording. Each folder is looked for once.
QString firstNeighbour(const NamedMatches& matches, const RecordingIndex& recordings) {
    QStringList names = matches.keys();
    names.sort();
    QSet<QString> folders;
    for (const QString& name : std::as_const(names)) {
        const RecordingIndex::Match match = matches[name];
        if (match.recordings.size() == 1 && !folders.contains(folderIn(name))) {
            folders << folderIn(name);
            const QString& path = recordings.pathAt(match.recordings.front());
            // With another extension, it is a converted copy.
            if (foldedName(name) == foldedName(path) &&
                namesNeighbourOf(name, path, foldersInCommon(match))) {
                return name;
            }
        }
    }
    return {};
}

/// `paths` has what some of the events' names stand for.
TableMatch matchNames(const std::vector<Event>& events, const QHash<QString, QString>& paths,
                      const QString& table, const RecordingIndex& recordings) {
    const auto own = recordings.ownersOf(table);
    // The table of north/a.wav is not that of south/a.wav, even if its rows say only "a.wav".
    const bool isOfAbsentNamesake = own && own->recordings.empty();
    NamedMatches matches;
    QHash<QString, QString> meanings;
    for (const Event& event : events) {
        if (event.file.isEmpty() || meanings.contains(event.file)) {
            continue;
        }
        const QString name = *meanings.insert(event.file, paths.value(event.file, event.file));
        RecordingIndex::Match match = recordings.named(name, table);
        if (isOfAbsentNamesake && foldersInCommon(match) == 0 &&
            foldedName(table).startsWith(QFileInfo(foldedName(name)).completeBaseName())) {
            match = {};
        }
        matches.insert(name, match);
    }
    if (matches.size() > 1) {
        removeWorseFits(matches, recordings);
    }
    TableMatch match{.neighbour = firstNeighbour(matches, recordings)};
    for (auto meaning = meanings.cbegin(); meaning != meanings.cend(); ++meaning) {
        match.byName.insert(meaning.key(), matches[*meaning].recordings);
    }
    if (own) {
        match.byName.insert({}, own->recordings);
    }
    return match;
}

QString strayName(const Event& event) {
    return event.file.isEmpty() ? "the one that the table itself is for" : event.file;
}

QString undecidedWarning(const QString& name, Undecided undecided) {
    if (undecided == Undecided::GoesToNone) {
        return (name.isEmpty() ? "Rows that name no recording"
                               : "Rows whose recording has namesakes, such as " + name + ",") +
               " are counted once, in none of the recordings";
    }
    return (name.isEmpty() ? "Rows name no recording, and several were given"
                           : "Rows name a recording that has namesakes, such as " + name) +
           ", so each is measured in all of those";
}

} // namespace

const RecordingIndex::Indices& TableMatch::of(const Event& event) const {
    static const RecordingIndex::Indices none;
    const auto found = byName.constFind(event.file);
    return found == byName.cend() ? none : *found;
}

QStringList TableMatch::warnings() const {
    if (neighbour.isEmpty()) {
        return {};
    }
    return {"Rows name files such as " + neighbour +
            ", and go to recordings of the same name in a "
            "folder beside that one. That is right for copies. If the folders are different sites, "
            "give the recordings of both."};
}

RecordingIndex::Indices silentRecordings(const TableImport& imported, const QString& table,
                                         const RecordingIndex& recordings) {
    std::vector<Event> standIns;
    for (const QString& file : imported.silentFiles) {
        standIns.push_back({.file = file});
    }
    RecordingIndex::Indices silent;
    for (const auto& share :
         shareRows(standIns, matchTable(standIns, table, recordings), 0, Undecided::GoesToNone)
             .rows) {
        silent.push_back(share.first);
    }
    return silent;
}

TableMatch matchTable(const std::vector<Event>& events, const QString& table,
                      const RecordingIndex& recordings) {
    return matchNames(events, {}, table, recordings);
}

TableMatch matchTable(const std::vector<Event>& events, const EventFile& file,
                      const RecordingIndex& recordings) {
    QHash<QString, QString> paths;
    if (file.project) {
        const Project& project = file.project->project;
        for (std::size_t index = 0; const QString& name : recordingNames(project)) {
            if (const QString& path = project.recordings[index++].path; !path.isEmpty()) {
                paths.insert(name, path);
            }
        }
    }
    return matchNames(events, paths, file.path, recordings);
}

const std::vector<std::size_t>& RowShares::of(std::size_t recording) const {
    static const std::vector<std::size_t> none;
    const auto found = rows.find(recording);
    return found == rows.end() ? none : found->second;
}

RowShares shareRows(const std::vector<Event>& events, const TableMatch& match,
                    std::size_t recordingCount, Undecided undecided) {
    RowShares shares{.warnings = match.warnings()};
    for (std::size_t row = 0; row < events.size(); ++row) {
        const bool isOpen = match.leavesOpen(events[row]);
        const RecordingIndex::Indices& owners = match.of(events[row]);
        const std::size_t count = isOpen ? recordingCount : owners.size();
        if (count != 1) {
            (count == 0 ? shares.stray : shares.undecided).push_back(row);
        }
        for (std::size_t n = 0; n < count && (count == 1 || undecided == Undecided::GoesToAll);
             ++n) {
            shares.rows[isOpen ? n : owners[n]].push_back(row);
        }
    }
    const auto share = [&](const std::vector<std::size_t>& some) {
        return QString(" (%1 of %2).").arg(some.size()).arg(events.size());
    };
    if (!shares.undecided.empty()) {
        shares.warnings << undecidedWarning(events[shares.undecided.front()].file, undecided) +
                               share(shares.undecided) +
                               " If a column tells their recording, give it with --column "
                               "file=HEADING.";
    }
    if (!shares.stray.empty()) {
        shares.warnings << "Rows that name other recordings, such as " +
                               strayName(events[shares.stray.front()]) + ", are left out" +
                               share(shares.stray);
    }
    return shares;
}

void expectOwnRows(const QString& table, const std::vector<Event>& events,
                   const RowShares& shares) {
    if (!events.empty() && shares.stray.size() == events.size()) {
        throw fileError(table, "every row names another recording, such as " +
                                   strayName(events.front()) + ".");
    }
}

bool isTableName(const QString& path) {
    static const QStringList extensions{"csv", "tsv", "txt",  "xlsx", "textgrid",
                                        "svl", "eaf", "data", "json"};
    return extensions.contains(QFileInfo(path).suffix(), Qt::CaseInsensitive);
}

QStringList tablesIn(const QString& folder, bool deep, const Task& task) {
    QStringList tables;
    QDirIterator files(folder, QDir::Files,
                       deep ? QDirIterator::Subdirectories : QDirIterator::NoIteratorFlags);
    while (files.hasNext()) {
        task.checkpoint();
        if (const QString path = files.next();
            isTableName(path) && !path.endsWith(".settings.json", Qt::CaseInsensitive)) {
            tables << path;
        }
    }
    tables.sort();
    return tables;
}

QStringList removeRivals(QStringList& tables, const RecordingIndex& recordings) {
    using Rank = std::pair<int, bool>;
    QHash<QString, std::pair<RecordingIndex::Indices, Rank>> claims;
    std::vector<Rank> best(recordings.size());
    for (const QString& table : std::as_const(tables)) {
        if (const auto own = recordings.ownersOf(table); own && !own->recordings.empty()) {
            const QString extension = QFileInfo(table).suffix().toLower();
            const Rank rank{foldersInCommon(*own),
                            extension != "json" && extension != "data" && extension != "eaf"};
            claims.insert(table, {own->recordings, rank});
            for (const std::size_t index : own->recordings) {
                best[index] = std::max(best[index], rank);
            }
        }
    }
    QStringList ofNamesakes;
    tables.removeIf([&](const QString& table) {
        const auto claim = claims.constFind(table);
        if (claim == claims.cend()) {
            return false;
        }
        const Rank weakest = best[std::ranges::min(claim->first, {},
                                                   [&](std::size_t index) { return best[index]; })];
        if (claim->second.first < weakest.first) {
            ofNamesakes << table;
        }
        return claim->second < weakest;
    });
    return ofNamesakes;
}

} // namespace chirpscope
