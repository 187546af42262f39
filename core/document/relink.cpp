#include "core/document/relink.h"

#include <QDirIterator>
#include <QHash>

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

} // namespace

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
