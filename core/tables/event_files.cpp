#include "core/tables/event_files.h"

#include "core/audio/recording_list.h"
#include "core/base/number_text.h"
#include "core/document/project_table.h"
#include "core/document/verdicts.h"
#include "core/tables/file_bytes.h"
#include "core/tables/json_tables.h"
#include "core/tables/known_headings.h"
#include "core/tables/project_clocks.h"
#include "core/tables/table_limits.h"
#include "core/tables/table_verdicts.h"

#include <QCryptographicHash>
#include <QFileInfo>
#include <QJsonArray>
#include <QJsonDocument>

namespace chirpscope {
namespace {

/// Null where the program chooses, or the setting is off.
QJsonValue settingValue(const Setting& setting, const Settings& values) {
    if (setting.kind == Setting::Kind::Flag) {
        return values.flag(setting);
    }
    if (values.text(setting).empty()) {
        return QJsonValue::Null;
    }
    if (setting.kind == Setting::Kind::Integer || setting.kind == Setting::Kind::Real) {
        return *values.number(setting);
    }
    return QString::fromStdString(values.text(setting));
}

QByteArray provenanceJson(const QString& path, const std::vector<RecordingExtent>& extents,
                          const Provenance& provenance) {
    QJsonObject settings = provenance.flags;
    for (const Setting* setting : provenance.declared) {
        if (!setting->recordedOnlyIfSet || provenance.values.isSet(*setting)) {
            settings.insert(QString::fromStdString(setting->key),
                            settingValue(*setting, provenance.values));
        }
    }
    QJsonArray recordings;
    for (const RecordingExtent& recording : extents) {
        recordings.append(QJsonObject{{"file", recording.file},
                                      {"sample_rate_hz", 2 * recording.bounds.freq.high},
                                      {"duration_s", recording.bounds.time.size()},
                                      {"time_expansion", recording.timeExpansion}});
    }
    QJsonObject root{{"program", "Chirpscope"},
                     {"version", CHIRPSCOPE_VERSION},
                     {"table", QFileInfo(path).fileName()},
                     {"settings", settings},
                     {"recordings", recordings}};
    if (!provenance.methods.isEmpty()) {
        root.insert("methods", provenance.methods);
    }
    return QJsonDocument(root).toJson();
}

bool isWaveFile(const QString& path) {
    QFile file(path);
    const QByteArray start =
        QFileInfo(path).isFile() && file.open(QIODevice::ReadOnly) ? file.read(12) : QByteArray();
    return start.endsWith("WAVE") && (start.startsWith("RIF") || start.mid(2, 2) == "64");
}

EventFile markersOf(const QString& path) {
    const RecordingInfo info = probeHeader(path, 1);
    const auto seconds = [&](std::int64_t frames) {
        return QString::fromStdString(exactText(static_cast<double>(frames) / info.sampleRate));
    };
    CellGrid grid;
    for (qsizetype number = 0; const Marker& marker : info.markers) {
        grid.add(++number, QStringList{info.fileName(), seconds(marker.frame),
                                       seconds(marker.frame + marker.frames), marker.label});
    }
    EventFile file;
    file.path = path;
    file.rows = EventRows::under("WAV markers", {"File", "Begin", "End", "Label"}, std::move(grid));
    file.rows.scale = TableScale::Header;
    file.recordings.paths << path;
    if (info.markers.empty()) {
        throw fileError(path, "this is a recording with no markers, not a table.");
    }
    return file;
}

} // namespace

EventFile EventFile::open(const QString& path, const Task& task, const QString& codePage) {
    if (isWaveFile(path)) {
        return markersOf(path);
    }
    const bool namedProject = isProjectName(path);
    const QByteArray bytes = namedProject ? readAtMost(path, maxProjectBytes, "a project")
                                          : readAtMost(path, maxTableBytes, "a table");
    EventFile file;
    file.path = path;
    file.digest = QCryptographicHash::hash(bytes, QCryptographicHash::Md5);
    namingFile(path, [&] {
        if (namedProject || (looksLikeProject(bytes) && !looksLikeJsonTable(bytes))) {
            file.project = parseProject(bytes, QFileInfo(path).absolutePath(), task);
        } else {
            file.rows = cutTable(bytes, task, codePage);
        }
    });
    return file;
}

void EventFile::join(const StudyReading& study) {
    study.applyTo(rows);
    isOfStudy = true;
}

StudyReading readStudy(const QStringList& paths, const QString& codePage, const Task& task) {
    const auto cut = [&](std::size_t n, const Task& own) {
        const QString& path = paths.at(static_cast<qsizetype>(n));
        return isProjectName(path) ? EventRows() : EventFile::open(path, own, codePage).rows;
    };
    return {static_cast<std::size_t>(paths.size()), cut, task};
}

QString EventFile::source() const {
    const QString classifier =
        classifierOf(project ? project->project.extraColumns : rows.headings);
    return !classifier.isEmpty()  ? classifier
           : sourceName.isEmpty() ? QFileInfo(path).fileName()
                                  : sourceName;
}

TableImport EventFile::events(const Task& task) const {
    if (project && candidatesBy.isEmpty()) {
        return {withVerdicts ? tableWithVerdictsOf(project->project) : tableOf(project->project),
                project->warnings};
    }
    return namingFile(path, [&] {
        TableImport imported;
        if (project) {
            imported.table = tableOf(project->project);
            imported.warnings = project->warnings;
        } else {
            imported = eventsFrom(rows, task);
        }
        candidatesBy.isEmpty() ? takeReview(imported)
                               : takeAsCandidates(imported, candidatesBy, source());
        if (!project) {
            fitToRecordings(imported, rows, recordings, task);
        }
        if (!withVerdicts && imported.table.carriesReview) {
            const auto rejected =
                imported.removeIf([](const Event& one) { return one.status == Status::Rejected; });
            if (rejected > 0) {
                imported.rowsRejected = static_cast<qsizetype>(rejected);
                imported.warnings << QString("Rejected rows are left out (%1).").arg(rejected);
            }
            addScoreColumn(imported.table);
        }
        if (isOfStudy) {
            imported.warnings.removeIf(
                [&](const QString& text) { return imported.notes.contains(text); });
        }
        return imported;
    });
}

RecordingExtent extentOf(const RecordingInfo& info, const QString& name) {
    RecordingExtent extent{.file = name,
                           .bounds = {{0, info.duration()}, {0, info.sampleRate / 2}},
                           .path = info.path,
                           .timeExpansion = info.timeExpansion};
    if (!info.startTime.isEmpty()) {
        extent.clock = [info](double second) { return info.clockTime(second); };
    }
    return extent;
}

std::vector<RecordingExtent> extentsOf(const Project& project, const Task& task) {
    const QStringList names = recordingNames(project);
    const Sites sites(project);
    std::vector<RecordingExtent> extents;
    for (qsizetype index = 0; index < names.size(); ++index) {
        task.report(static_cast<double>(index) / static_cast<double>(names.size()));
        const ProjectRecording& recording = project.recordings[index];
        try {
            RecordingInfo info = probeHeader(recording.path, recording.timeExpansion);
            clockCorrectionOf(project, sites, index).applyTo(info);
            extents.push_back(extentOf(info, names[index]));
        } catch (const Error&) {
            continue; // a writer that needs the recording says so
        }
    }
    return extents;
}

std::optional<double> commonSampleRate(const std::vector<RecordingExtent>& recordings) {
    const auto differs = [&](const RecordingExtent& recording) {
        return recording.bounds.freq != recordings.front().bounds.freq;
    };
    if (recordings.empty() || std::ranges::any_of(recordings, differs)) {
        return std::nullopt;
    }
    return 2 * recordings.front().bounds.freq.high;
}

Project projectFor(const QString& path, const TableExport& content) {
    QMap<QString, QString> paths;
    QMap<QString, double> expansions;
    for (const RecordingExtent& recording : content.recordings) {
        if (!recording.path.isEmpty()) {
            paths.insert(recording.file, recording.path);
            expansions.insert(QFileInfo(recording.path).absoluteFilePath(),
                              recording.timeExpansion);
        }
    }
    Project project = projectOf(content.table, QFileInfo(path).absolutePath(), paths);
    for (ProjectRecording& recording : project.recordings) {
        if (expansions.contains(recording.path) &&
            probeHeader(recording.path).timeExpansion != expansions[recording.path]) {
            recording.timeExpansion = expansions[recording.path];
        }
    }
    return project;
}

QStringList writeEvents(const QString& path, const TableExport& content,
                        const std::optional<Provenance>& provenance, const Task& task) {
    if (isProjectName(path)) {
        saveProject(path, projectFor(path, content));
        return {};
    }
    QStringList warnings;
    QList<Output> outputs{tableOutput(path, content, warnings, task)};
    if (provenance) {
        outputs << provenanceOutput(path, content.recordings, *provenance);
    }
    writeTogether(outputs);
    return warnings;
}

QString provenancePathFor(const QString& path) {
    return path + ".settings.json";
}

Output provenanceOutput(const QString& path, const std::vector<RecordingExtent>& recordings,
                        const Provenance& provenance) {
    return {provenancePathFor(path), writerOf(provenanceJson(path, recordings, provenance))};
}

} // namespace chirpscope
