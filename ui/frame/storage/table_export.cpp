#include "ui/frame/storage/table_export.h"

#include "core/base/number_text.h"
#include "core/batch/comparability.h"
#include "core/document/event_edits.h"
#include "core/document/project_table.h"
#include "core/document/recording_columns.h"
#include "core/operations/measure.h"
#include "core/reports/measured_table.h"
#include "core/tables/event_files.h"
#include "ui/frame/window/main_window.h"
#include "ui/model/project_model.h"

#include <numeric>

#include <QSet>

namespace chirpscope::ui {
namespace {

/// Fills `project`, which holds the recordings of these `indices`, with the table's rows, and
/// remembers their order.
void takeTableRows(MainWindow& window, const ProjectModel::Indices& indices, bool withCandidates,
                   Project& project) {
    QHash<std::size_t, int> places;
    for (const std::size_t index : indices) {
        project.recordings[places.size()].events = {};
        places.insert(index, static_cast<int>(places.size()));
    }
    for (const int row : window.table().events().listedRows()) {
        const EventRef ref = window.workspace().events.refAt(row);
        if (places.contains(ref.recording) && !project.thresholds.hides(ref.event) &&
            (withCandidates || !ref.event.isCandidate())) {
            project.rowOrder.edit().push_back(places[ref.recording]);
            project.recordings[places[ref.recording]].events.edit().push_back(ref.event);
        }
    }
}

/// No table format has candidates, so a column tells them from accepted events.
void markCandidates(EventTable& table) {
    const QString column = candidateColumn.toString();
    for (Event& event : table.events) {
        if (event.isCandidate()) {
            event.extras.insert(
                column, event.score ? QString::fromStdString(exactText(*event.score)) : "NA");
            table.extraColumns << (table.extraColumns.contains(column) ? QStringList()
                                                                       : QStringList{column});
        }
    }
}

void leaveOut(TableExport& content, const ExportRequest& request) {
    QStringList hidden = request.hiddenValues;
    // The values of tracks never go without the word on whether they were edited.
    if (std::ranges::any_of(content.columns, [&](const ValueColumn& column) {
            return column.name.contains("f0") && !hidden.contains(column.name);
        })) {
        hidden.removeAll("f0_source");
    }
    for (auto column = std::ssize(content.columns); column-- > 0;) {
        if (hidden.contains(content.columns[column].name)) {
            content.columns.erase(content.columns.begin() + column);
            for (MeasuredValues& values : content.values) {
                values.erase(values.begin() + column);
            }
        }
    }
    content.table.extraColumns.removeIf(
        [&](const QString& name) { return request.hiddenExtras.contains(name); });
}

TableExport measureTable(EventTable table, const Recipe& recipe, const ExportRequest& request,
                         QStringList& warnings, const Task& task) {
    QHash<QString, std::size_t> indices;
    for (std::size_t index = 0; index < request.whole->recordings.size(); ++index) {
        indices.insert(request.whole->recordings[index].path, index);
    }
    std::vector<PlacedEvent> events;
    for (const int listed : recordingOfEachRow(request.project)) {
        events.push_back(
            {indices.value(request.project.recordings[listed].path), table.events[events.size()]});
    }
    TableExport content;
    content.table = std::move(table);
    content.columns = measuredColumns(recipe);
    content.values.assign(events.size(), MeasuredValues(content.columns.size()));
    std::vector<std::size_t> counts(request.whole->recordings.size());
    for (const PlacedEvent& placed : events) {
        ++counts[placed.recording];
    }
    std::vector<QStringList> notes(counts.size());
    std::vector<QString> failures(counts.size());
    std::vector<batch::Part> parts(counts.size());
    Run run = Run::over(std::move(events));
    run.audio = request.audio;
    run.onDone = [&](std::size_t index, batch::Part part) {
        for (std::size_t n = 0; n < part.values.size(); ++n) {
            const auto row = static_cast<std::size_t>(part.rows[static_cast<qsizetype>(n)]);
            part.table.events[n].file = content.table.events[row].file;
            content.table.events[row] = std::move(part.table.events[n]);
            content.values[row] = std::move(part.values[n]);
        }
        for (const QString& warning : std::as_const(part.warnings)) {
            notes[index] << (request.project.recordings.size() > 1 ? part.name + ": " + warning
                                                                   : warning);
        }
        parts[index] = std::move(part);
    };
    run.onFailed = [&](std::size_t index, const Error& error) {
        failures[index] = QObject::tr("%1 events have no values. %2")
                              .arg(QString::number(counts[index]), error.what());
    };
    measure(*request.whole, recipe, run, task);
    std::ranges::remove_copy(failures, std::back_inserter(warnings), QString());
    batch::Comparability comparability;
    for (const batch::Part& part : parts) {
        comparability.add(part);
    }
    warnings << comparability.warnings();
    for (const QStringList& own : notes) {
        warnings << own;
    }
    leaveOut(content, request);
    return content;
}

/// A warning, if some recordings with events are not among those that could be `read`.
QStringList unreadRecordings(const Project& project, const std::vector<RecordingExtent>& read) {
    QSet<QString> known;
    for (const RecordingExtent& extent : read) {
        known << extent.file;
    }
    QStringList unread;
    for (std::size_t index = 0; const QString& name : recordingNames(project)) {
        if (!project.recordings[index++].events.empty() && !known.contains(name)) {
            unread << name;
        }
    }
    if (unread.empty()) {
        return {};
    }
    return {QObject::tr("It has every event, but no clock times for recordings that cannot be "
                        "read, such as %1 (%2).")
                .arg(unread.front(), QString::number(unread.size()))};
}

} // namespace

Project projectInScope(MainWindow& window, const ExportScope& scope) {
    Project project = window.project().snapshot();
    project.rowOrder = {};
    ProjectModel::Indices indices = window.project().shown();
    if (scope.wholeProject) {
        indices.resize(project.recordings.size());
        std::iota(indices.begin(), indices.end(), 0);
    }
    project.recordings.clear();
    for (const std::size_t index : indices) {
        project.recordings.push_back(window.project().at(index));
    }
    const EventList& events = window.workspace().events;
    if (scope.filtered && (!scope.wholeProject || events.listsAll())) {
        takeTableRows(window, indices, scope.withCandidates, project);
        return project;
    }
    const EventsModel& table = window.table().events();
    for (std::size_t n = 0; n < indices.size(); ++n) {
        const auto isLeftOut = [&](const Event& event) {
            return (event.isCandidate() && !scope.withCandidates) ||
                   project.thresholds.hides(event) ||
                   (scope.filtered && !table.passes({indices[n], event}));
        };
        if (SharedList<Event>& own = project.recordings[n].events;
            std::ranges::any_of(own, isLeftOut)) {
            std::erase_if(own.edit(), isLeftOut);
        }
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
    requireWritable(path);
    EventTable table = tableOf(request.withRecordingColumns ? withRecordingColumns(request.project)
                                                            : request.project);
    markCandidates(table);
    QStringList warnings;
    TableExport content = request.recipe ? measureTable(std::move(table), *request.recipe, request,
                                                        warnings, task.slice(0, 0.9))
                                         : TableExport{std::move(table)};
    const std::vector<ProjectRecording>& recordings = request.project.recordings;
    const Task rest = task.slice(request.recipe ? 0.9 : 0, 1);
    content.recordings =
        recordings.size() == 1 && request.open && request.open->path == recordings.front().path
            ? std::vector{extentOf(*request.open, recordingNames(request.project).front())}
            : extentsOf(request.project, rest.slice(0, 0.2));
    if (!request.recipe) {
        warnings << unreadRecordings(request.project, content.recordings);
    }
    std::optional<Provenance> provenance;
    if (request.recipe) {
        provenance = request.recipe->provenance(content.recordings);
    }
    return writeEvents(path, content, provenance, rest.slice(0.2, 1)) + warnings;
}

} // namespace chirpscope::ui
