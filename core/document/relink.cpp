#include "core/document/relink.h"

#include "core/document/event_edits.h"
#include "core/document/searches.h"
#include "core/document/sites.h"

#include <QDirIterator>
#include <QHash>
#include <QSet>

namespace chirpscope {
namespace {

QString foldedFileName(const QString& path) {
    return QFileInfo(path).fileName().normalized(QString::NormalizationForm_C).toCaseFolded();
}

bool couldBe(const ProjectRecording& recording, const QFileInfo& file) {
    return file.isFile() && (recording.fileBytes == 0 || recording.fileBytes == file.size());
}

/// No file may stand for two recordings.
void dropSharedFiles(Relinks& relinks, const Project& project) {
    QHash<QString, int> uses;
    for (std::size_t index = 0; index < project.recordings.size(); ++index) {
        ++uses[relinks.contains(index) ? relinks[index] : project.recordings[index].path];
    }
    std::erase_if(relinks, [&](const auto& relink) { return uses[relink.second] > 1; });
}

/// The innermost folders in which two paths differ, each with its whole path.
std::pair<QString, QString> differingFolders(const QString& first, const QString& second) {
    const auto parent = [](const QString& path) { return path.left(path.lastIndexOf('/')); };
    std::pair folders{parent(first), parent(second)};
    while (folders.first.contains('/') && folders.second.contains('/') &&
           foldedFileName(folders.first) == foldedFileName(folders.second)) {
        folders = {parent(folders.first), parent(folders.second)};
    }
    return folders;
}

/// Every folder that holds one of the project's recordings, at any depth.
QSet<QString> foldersOfRecordings(const Project& project) {
    QSet<QString> folders;
    for (const ProjectRecording& recording : project.recordings) {
        for (QString path = recording.path; path.contains('/');) {
            path.truncate(path.lastIndexOf('/'));
            folders << path;
        }
    }
    return folders;
}

void absorb(ProjectRecording& recording, const ProjectRecording& other) {
    KnownEvents known(recording.events.items());
    std::vector<Event> events = other.events.items();
    std::erase_if(events, [&](const Event& event) { return known.take(event); });
    mergeEvents(recording, std::move(events));
    KnownEvents knownRejected({}, recording.rejected.items());
    std::ranges::copy_if(other.rejected, std::back_inserter(recording.rejected.edit()),
                         [&](const Event& event) { return !knownRejected.take(event); });
    recording.site = recording.site.isEmpty() ? other.site : recording.site;
    if (!recording.notes.contains(other.notes)) {
        recording.notes = (recording.notes + ' ' + other.notes).trimmed();
    }
    recording.reviewed = recording.reviewed || other.reviewed;
    recording.startTime = recording.startTime.isEmpty() ? other.startTime : recording.startTime;
    for (const SearchRecord& search : other.searches) {
        noteSearch(recording, search);
    }
    recording.runsInto = recording.runsInto.isEmpty() ? other.runsInto : recording.runsInto;
}

} // namespace

RelinkDoubts doubtsAbout(const Project& project, const Relinks& relinks) {
    const QSet<QString> folders = foldersOfRecordings(project);
    QSet<QString> paths;
    for (const ProjectRecording& recording : project.recordings) {
        paths << recording.path;
    }
    RelinkDoubts doubts;
    for (const auto& [index, path] : relinks) {
        const ProjectRecording& recording = project.recordings[index];
        const QFileInfo was(recording.path);
        const QFileInfo file(path);
        if (path != recording.path && paths.contains(path)) {
            doubts[index]
                << "It is another of this project's recordings, and the two would become one.";
        }
        if (recording.path.isEmpty()) {
            continue;
        }
        // A study that has moved as a whole differs only in folders above those of its sites.
        const auto [wanted, found] = differingFolders(recording.path, path);
        const QString wantedName = wanted.section('/', -1);
        const QString foundName = found.section('/', -1);
        const auto isSibling = [](const QString& folder, const QString& name) {
            return QFileInfo(folder).dir().exists(name);
        };
        if (was.path() != file.path() &&
            (found == file.path() || folders.contains(found) || isSibling(found, wantedName) ||
             folders.contains(wanted.section('/', 0, -2) + '/' + foundName))) {
            doubts[index] << QString(R"(It is in the folder "%1", and the one wanted was in "%2".)")
                                 .arg(foundName, wantedName);
        }
        if (foldedFileName(was.completeBaseName()) != foldedFileName(file.completeBaseName())) {
            doubts[index] << "The one wanted is called " + was.fileName() + ".";
        }
        if (!couldBe(recording, file)) {
            doubts[index] << QString("It has %L1 bytes, and the one wanted had %L2.")
                                 .arg(file.size())
                                 .arg(recording.fileBytes);
        }
    }
    return doubts;
}

bool canAbsorb(const ProjectRecording& recording, const ProjectRecording& other) {
    return other.tracks.empty() && recording.timeExpansion == other.timeExpansion;
}

void applyRelinks(Project& project, const Relinks& relinks) {
    const Project before = project;
    QHash<QString, QString> moves;
    QHash<QString, std::size_t> moved;
    for (const auto& [index, path] : relinks) {
        ProjectRecording& recording = project.recordings[index];
        moves[recording.path] = path;
        moved[path] = index;
        recording.path = path;
        recording.nameInTable.clear();
    }
    keepSites(before, project);
    moves.remove({});
    std::vector<std::size_t> absorbed;
    for (std::size_t index = 0; index < project.recordings.size(); ++index) {
        ProjectRecording& recording = project.recordings[index];
        recording.runsInto = moves.value(recording.runsInto, recording.runsInto);
        if (const std::size_t heir = moved.value(recording.path, index); heir != index) {
            absorb(project.recordings[heir], recording);
            absorbed.insert(absorbed.begin(), index);
        }
    }
    for (const std::size_t index : absorbed) {
        project.recordings.erase(project.recordings.begin() + static_cast<std::ptrdiff_t>(index));
    }
}

std::vector<std::size_t> missingRecordings(const Project& project) {
    std::vector<std::size_t> missing;
    for (std::size_t index = 0; index < project.recordings.size(); ++index) {
        if (!QFileInfo(project.recordings[index].path).isFile()) {
            missing.push_back(index);
        }
    }
    return missing;
}

Relinks relinksLike(const Project& project, std::size_t index, const QString& path) {
    const QDir from = QFileInfo(project.recordings.at(index).path).dir();
    const QFileInfo to(path);
    Relinks relinks{{index, to.absoluteFilePath()}};
    for (const std::size_t other : missingRecordings(project)) {
        const ProjectRecording& recording = project.recordings[other];
        const QString moved =
            QDir::cleanPath(to.absoluteDir().filePath(from.relativeFilePath(recording.path)));
        if (couldBe(recording, QFileInfo(moved))) {
            relinks.emplace(other, moved);
        }
    }
    dropSharedFiles(relinks, project);
    relinks[index] = to.absoluteFilePath();
    return relinks;
}

Relinks relinksWithin(const Project& project, const QString& folder, const Task& task) {
    const std::vector<std::size_t> missing = missingRecordings(project);
    QHash<QString, QFileInfoList> namesakes;
    for (const std::size_t index : missing) {
        namesakes.insert(foldedFileName(project.recordings[index].path), {});
    }
    for (QDirIterator files(folder, QDir::Files, QDirIterator::Subdirectories); files.hasNext();) {
        task.checkpoint();
        if (const auto wanted = namesakes.find(foldedFileName(files.next()));
            wanted != namesakes.end()) {
            *wanted << files.fileInfo();
        }
    }
    Relinks relinks;
    for (const std::size_t index : missing) {
        const ProjectRecording& recording = project.recordings[index];
        std::map<int, QStringList> byFit;
        for (const QFileInfo& file : namesakes[foldedFileName(recording.path)]) {
            if (couldBe(recording, file)) {
                byFit[fileMatch(recording.path, file.filePath())] << file.absoluteFilePath();
            }
        }
        if (!byFit.empty() && byFit.rbegin()->second.size() == 1) {
            relinks[index] = byFit.rbegin()->second.front();
        }
    }
    dropSharedFiles(relinks, project);
    return relinks;
}

} // namespace chirpscope
