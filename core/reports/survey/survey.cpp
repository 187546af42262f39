#include "core/reports/survey/survey.h"

#include "core/audio/recorder_clock.h"
#include "core/base/error.h"
#include "core/base/qt/files.h"
#include "core/document/project_table.h"
#include "core/document/recording_columns.h"
#include "core/document/verdicts.h"
#include "core/tables/export_columns.h"

namespace chirpscope {
namespace {

QString parentOf(QString path) {
    return path.replace('\\', '/').section('/', 0, -2);
}

std::optional<ClockTime> startOf(const SurveyedRecording& recording) {
    RecordingInfo info = recording.info;
    if (!recording.isAtHand()) {
        QStringList unused;
        info.path = QString(recording.file).replace('\\', '/');
        findStartTime(info, unused);
    } else if (info.startTime.isEmpty() && !recording.events.empty()) {
        const Event& first = recording.events.front();
        const auto noted = notedClockTime(first);
        return noted ? std::optional(noted->after(-first.time.low)) : std::nullopt;
    }
    return ClockTime::parse(info.startTime);
}

} // namespace

std::vector<ListedRecording> probeProject(const Project& project, const Task& task) {
    std::vector<ListedRecording> probed(project.recordings.size());
    parallelFor(probed.size(), task.scattered(), [&](std::size_t index) {
        const ProjectRecording& recording = project.recordings[index];
        try {
            if (!recording.path.isEmpty()) {
                probed[index].info = probeRecording(recording.path, recording.timeExpansion);
            }
        } catch (const Error& error) {
            probed[index].info.path = recording.path;
            probed[index].error = error.what();
        }
    });
    return probed;
}

FieldSurvey surveyOf(const Project& project, const std::vector<ListedRecording>& probed,
                     const QString& root) {
    FieldSurvey survey;
    const Sites sites(project);
    const RecordingColumns columns(project, sites);
    survey.recordingColumns = columns.headings();
    survey.eventColumns = project.extraColumns;
    if (!survey.eventColumns.contains(scoreColumn) &&
        std::ranges::any_of(project.recordings, [](const ProjectRecording& recording) {
            return std::ranges::any_of(recording.events, isProposal);
        })) {
        survey.eventColumns << scoreColumn.toString();
    }
    survey.thresholds = project.thresholds;
    for (const Label& label : project.labels) {
        survey.labels << label.name;
    }
    // A table that is read without its recordings has only their names to go by.
    const bool byName =
        std::ranges::all_of(project.recordings, &QString::isEmpty, &ProjectRecording::path);
    QStringList parents;
    for (const ProjectRecording& recording : project.recordings) {
        parents << parentOf(byName ? recording.nameInTable : recording.path);
    }
    QStringList known = parents;
    known.removeAll(QString());
    const QString top = !root.isEmpty() ? root : commonFolder(byName ? parents : known);
    const QStringList names = recordingNames(project);
    for (qsizetype index = 0; index < names.size(); ++index) {
        SurveyedRecording& recording = survey.recordings.emplace_back();
        recording.file = names[index];
        recording.info = probed[index].info;
        recording.events = project.recordings[index].events.items();
        recording.start = startOf(recording);
        if (const QString& parent = parents[index]; !parent.isEmpty()) {
            recording.folder = parent == top ? "." : parent.mid(top.size());
            recording.folder.remove(0, recording.folder.startsWith('/') ? 1 : 0);
        }
        recording.site = sites.nameOf(index);
        recording.columns = columns.cellsOf(index);
    }
    return survey;
}

std::optional<ClockTime> notedClockTime(const Event& event) {
    static const QString column = clockColumn.toString();
    const QString text = event.extras.value(column);
    return text.isEmpty() ? std::nullopt : ClockTime::parse(text);
}

} // namespace chirpscope
