#include "core/document/project_table.h"

#include "core/document/nesting_edits.h"
#include "core/document/verdicts.h"

#include <QDir>
#include <QHash>
#include <QRegularExpression>

namespace chirpscope {
namespace {

QString likelyPath(QString named, const QDir& folder) {
    static const QRegularExpression absolute("^([A-Za-z]:)?/");
    if (named.isEmpty()) {
        return {};
    }
    named.replace('\\', '/');
    const bool fromElsewhere = named.contains(absolute) && !QFileInfo::exists(named);
    // Its last folders stay on the path unless the file is here, because they help to relink it.
    if (const QString name = named.section('/', -1); fromElsewhere) {
        named = folder.exists(name) ? name : named.remove(absolute);
    }
    return QDir::cleanPath(folder.absoluteFilePath(named));
}

EventTable rowsOfProject(const Project& project, bool withRejected) {
    const QStringList names = recordingNames(project);
    EventTable table{{}, project.extraColumns, project.ravenLabelColumn, true};
    std::vector<std::size_t> taken(project.recordings.size());
    const std::vector<int> order = recordingOfEachRow(project);
    table.events.reserve(order.size());
    for (const int index : order) {
        table.events.push_back(project.recordings[index].events[taken[index]++]);
        table.events.back().file = names[index];
    }
    for (qsizetype index = 0; withRejected && index < names.size(); ++index) {
        for (const Event& event : project.recordings[index].rejected) {
            table.events.emplace_back(event).file = names[index];
        }
    }
    return table;
}

} // namespace

std::vector<int> recordingOfEachRow(const Project& project) {
    std::vector<int> grouped;
    for (std::size_t index = 0; index < project.recordings.size(); ++index) {
        grouped.insert(grouped.end(), project.recordings[index].events.size(),
                       static_cast<int>(index));
    }
    std::vector<int> sorted = project.rowOrder.items();
    std::ranges::sort(sorted);
    return sorted == grouped ? project.rowOrder.items() : grouped;
}

QStringList recordingNames(const Project& project) {
    QStringList names;
    for (const ProjectRecording& recording : project.recordings) {
        names << (recording.nameInTable.isEmpty() ? recording.path.section('/', -1)
                                                  : recording.nameInTable);
    }
    bool grew = true;
    for (qsizetype parts = 2; grew; ++parts) {
        QHash<QString, int> uses;
        for (const QString& name : names) {
            ++uses[name];
        }
        grew = false;
        for (qsizetype index = 0; index < names.size(); ++index) {
            const QString& path = project.recordings[index].path;
            if (uses[names[index]] > 1 && parts <= path.count('/')) {
                names[index] = path.section('/', -parts);
                grew = true;
            }
        }
    }
    return names;
}

EventTable tableOf(const Project& project) {
    EventTable table = rowsOfProject(project, false);
    addScoreColumn(table);
    return table;
}

EventTable tableWithVerdictsOf(const Project& project) {
    return rowsOfProject(project, true);
}

Project projectOf(const EventTable& table, const QString& folder,
                  const QMap<QString, QString>& paths) {
    Project project{.extraColumns = table.extraColumns, .ravenLabelColumn = table.ravenLabelColumn};
    QHash<QString, int> indices;
    const auto indexOf = [&](const QString& name) {
        if (!indices.contains(name)) {
            const QString path = paths.contains(name) ? QFileInfo(paths[name]).absoluteFilePath()
                                                      : likelyPath(name, folder);
            const QFileInfo file(path);
            indices.insert(name, static_cast<int>(project.recordings.size()));
            project.recordings.push_back({.path = path,
                                          .fileBytes = file.isFile() ? file.size() : 0,
                                          .nameInTable = name == file.fileName() ? "" : name});
        }
        return indices[name];
    };
    for (const Event& event : table.events) {
        const int index = indexOf(event.file);
        if (event.status == Status::Rejected) {
            project.recordings[index].rejected.edit().emplace_back(event).file.clear();
            continue;
        }
        project.rowOrder.edit().push_back(index);
        std::vector<Event>& events = project.recordings[index].events.edit();
        events.push_back(event);
        events.back().file.clear();
    }
    std::for_each(paths.keyBegin(), paths.keyEnd(), indexOf);
    std::ranges::for_each(project.recordings, cutBrokenLinks);
    if (std::ranges::is_sorted(project.rowOrder)) {
        project.rowOrder = {};
    }
    return project;
}

} // namespace chirpscope
