#include "ui/frame/storage/table_export.h"

#include "core/base/number_text.h"
#include "core/document/project_table.h"
#include "core/reports/measured_table.h"
#include "core/reports/methods_text.h"
#include "core/tables/event_files.h"
#include "ui/frame/window/main_window.h"
#include "ui/model/project_model.h"

namespace chirpscope::ui {
namespace {

/// Fills the shown recordings with the table's rows, and remembers their order.
void takeTableRows(MainWindow& window, bool withCandidates, Project& project) {
    QHash<QString, int> indices;
    for (ProjectRecording& recording : project.recordings) {
        indices.insert(recording.path, static_cast<int>(indices.size()));
        recording.events.clear();
    }
    for (const int row : window.table().events().shownRows()) {
        Event event = window.project().inOwnFile(window.workspace().events.at(row));
        if (withCandidates || !event.candidateScore) {
            project.rowOrder.push_back(indices.value(std::exchange(event.file, {})));
            project.recordings[project.rowOrder.back()].events.push_back(std::move(event));
        }
    }
}

/// No table format has candidates, so a column tells them from accepted events.
void markCandidates(EventTable& table) {
    const QString column = "candidate_score";
    for (Event& event : table.events) {
        if (event.candidateScore) {
            event.extras.insert(column, QString::fromStdString(exactText(*event.candidateScore)));
            table.extraColumns << (table.extraColumns.contains(column) ? QStringList()
                                                                       : QStringList{column});
        }
    }
}

/// Where `recording` lies in the sound that is open, if it is part of it.
std::optional<double> offsetInOpen(const ExportRequest& request,
                                   const ProjectRecording& recording) {
    if (!request.open) {
        return std::nullopt;
    }
    const auto& parts = request.open->parts();
    const auto found = std::ranges::find(parts, recording.path,
                                         [](const RecordingPart& part) { return part.info.path; });
    return found == parts.end() ? std::nullopt : std::optional(found->offset());
}

TableExport measureTable(const EventTable& table, const ExportRequest& request,
                         QStringList& warnings, const Task& task) {
    const MeasureOptions options = MeasureOptions::from(*request.measurementSettings);
    const QStringList names = recordingNames(request.project);
    QHash<QString, std::vector<std::size_t>> rowsOfFile;
    std::vector<MeasuredEvent> measured;
    const MeasuredValues blank(measurementColumns(options).size());
    for (const Event& event : table.events) {
        rowsOfFile[event.file].push_back(measured.size());
        measured.push_back({event, blank, {}, {}});
    }
    double done = 0;
    for (qsizetype index = 0; index < names.size(); ++index) {
        const std::vector<std::size_t> rows = rowsOfFile.take(names[index]);
        if (rows.empty()) {
            continue;
        }
        const double share =
            static_cast<double>(rows.size()) / static_cast<double>(measured.size());
        const Task part = task.slice(done, done + share);
        done += share;
        const ProjectRecording& listed = request.project.recordings[index];
        const std::optional<double> offset = offsetInOpen(request, listed);
        std::optional<Recording> recording;
        try {
            recording = offset
                            ? *request.open
                            : Recording::open(listed.path, part.slice(0, 0), listed.timeExpansion);
        } catch (const Error& error) {
            warnings.prepend(QObject::tr("%1 events have no values. %2")
                                 .arg(QString::number(rows.size()), error.what()));
            continue;
        }
        parallelFor(rows.size(), part, [&](std::size_t n) {
            const Event& event = table.events[rows[n]];
            // In a sequence, an event may run on into the next files.
            const Interval reach = Interval{0, event.time.high}.shifted(offset.value_or(0));
            measured[rows[n]] = measureRow(recording->filesUnder(reach), event, options,
                                           rows.size() == 1 ? part : part.inner());
        });
        for (const std::size_t row : rows) {
            for (const QString& warning : std::as_const(measured[row].warnings)) {
                warnings << (names.size() > 1 ? names[index] + ": " + warning : warning);
            }
        }
    }
    return measuredTable(table, measured, options);
}

} // namespace

Project projectInScope(MainWindow& window, const ExportScope& scope) {
    Project project = window.project().snapshot();
    project.rowOrder.clear();
    if (!scope.wholeProject) {
        std::vector<ProjectRecording> shown;
        for (const std::size_t index : window.project().shown()) {
            shown.push_back(std::move(project.recordings[index]));
        }
        project.recordings = std::move(shown);
    }
    if (scope.filtered && !scope.wholeProject) {
        takeTableRows(window, scope.withCandidates, project);
        return project;
    }
    const EventList& events = window.workspace().events;
    const EventsModel& table = window.table().events();
    for (ProjectRecording& recording : project.recordings) {
        std::erase_if(recording.events, [&](const Event& event) {
            return (event.candidateScore && !scope.withCandidates) || events.isHidden(event) ||
                   (scope.filtered && !table.passes(event));
        });
    }
    return project;
}

std::size_t eventCount(const Project& project) {
    std::size_t count = 0;
    for (const ProjectRecording& recording : project.recordings) {
        count += recording.events.size();
    }
    return count;
}

QStringList exportTable(const QString& path, const ExportRequest& request, const Task& task) {
    EventTable table = tableOf(request.project);
    markCandidates(table);
    QStringList warnings;
    TableExport content = request.measurementSettings
                              ? measureTable(table, request, warnings, task.slice(0, 0.9))
                              : TableExport{std::move(table)};
    const std::vector<ProjectRecording>& recordings = request.project.recordings;
    const Task rest = task.slice(request.measurementSettings ? 0.9 : 0, 1);
    content.recordings =
        recordings.size() == 1 && offsetInOpen(request, recordings.front()) &&
                request.open->parts().size() == 1
            ? std::vector{extentOf(request.open->info(), recordingNames(request.project).front())}
            : extentsOf(request.project, rest.slice(0, 0.2));
    std::optional<Provenance> provenance;
    if (const auto& values = request.measurementSettings) {
        provenance = {
            MeasureOptions::declarations(), *values,
            methodsText(MeasureOptions::from(*values), commonSampleRate(content.recordings))};
    }
    return writeEvents(path, content, provenance, rest.slice(0.2, 1)) + warnings;
}

} // namespace chirpscope::ui
