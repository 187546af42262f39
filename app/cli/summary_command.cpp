#include "app/cli/batch_run.h"
#include "app/cli/places.h"
#include "app/cli/subcommands.h"
#include "app/cli/tables.h"
#include "core/base/qt/files.h"
#include "core/document/project_table.h"
#include "core/document/searches.h"
#include "core/operations/count.h"
#include "core/reports/survey/summary_output.h"
#include "core/tables/plain_table.h"

#include <QFileInfo>

namespace chirpscope::cli {
namespace {

/// Adds `events` to `project` under the names that they give, as recordings with no sound.
void addUnderTheirNames(std::vector<Event> events, Project& project) {
    QHash<QString, std::size_t> indices;
    for (Event& event : events) {
        if (!indices.contains(event.file)) {
            indices.insert(event.file, project.recordings.size());
            project.recordings.emplace_back().nameInTable = event.file;
        }
        project.recordings[indices[event.file]].events.edit().push_back(std::move(event));
    }
}

/// The inputs alone, with no events. Their paths are absolute, because folders are counted.
Project recordingsOf(const InputProject& inputs) {
    Project project = inputs.project;
    project.recordings.clear();
    for (std::size_t input = 0; input < inputs.inputs()->size(); ++input) {
        ProjectRecording& own =
            project.recordings.emplace_back(inputs.project.recordings[inputs.indexOf(input)]);
        own.path = absolutePathOf(own.path);
    }
    return project;
}

/// The events of one table or project, on the recordings of `--audio`. Without those, a project has
/// its own, and a table only the names that it gives.
Project projectOfFile(const Arguments& arguments, Console& console) {
    const Task task = console.task();
    InputProject inputs(arguments, console);
    const auto& recordings = inputs.inputs();
    EventFile file = openTable(arguments.input(), arguments, task.slice(0, 0.5), recordings);
    if (file.project) {
        console.warn(file.path, file.project->warnings);
        if (recordings->size() == 0) {
            return std::move(file.project->project);
        }
    }
    EventTable table = file.project ? tableOf(file.project->project)
                                    : eventsIn(file, arguments, console, task.slice(0.5, 1)).table;
    inputs.describeBy(file);
    Project project = recordingsOf(inputs);
    project.extraColumns = table.extraColumns;
    if (recordings->size() == 0) {
        addUnderTheirNames(std::move(table.events), project);
        return project;
    }
    if (!file.project) { // --audio names all that was searched
        project.allSearched = true;
    }
    const RowShares shares = shareRows(table.events, matchTable(table.events, file, *recordings),
                                       recordings->size(), Undecided::GoesToNone);
    expectOwnRows(file.path, table.events, shares);
    console.warn(file.path, shares.warnings);
    const auto take = [&](const std::vector<std::size_t>& rows) {
        std::vector<Event> events(rows.size());
        std::ranges::transform(rows, events.begin(),
                               [&](std::size_t row) { return std::move(table.events[row]); });
        return events;
    };
    for (const auto& [index, rows] : shares.rows) {
        project.recordings[index].events = take(rows);
    }
    addUnderTheirNames(take(shares.undecided), project);
    return project;
}

Project projectOfTables(Arguments arguments, Console& console) {
    // Here these choose what is counted, and so leave the tables as they are.
    arguments.channel.reset();
    arguments.start.reset();
    arguments.end.reset();
    InputProject inputs(arguments, console);
    const auto& recordings = inputs.inputs();
    const batch::TableFolder folder =
        tableFolder(arguments.input(), arguments, recordings, Undecided::GoesToNone, console);
    Project project = recordingsOf(inputs);
    QMap<QString, std::vector<std::size_t>> recordingsOfTables;
    for (std::size_t index = 0; index < recordings->size(); ++index) {
        batch::TableFolder::Share share = folder.eventsOf(index, {});
        console.warn(recordings->pathAt(index), share.warnings);
        project.recordings[index].events = std::move(share.table.events);
        project.extraColumns << share.table.extraColumns;
        project.extraColumns.removeDuplicates();
        for (const QString& table : folder.tablesOf(index)) {
            recordingsOfTables[table].push_back(index);
        }
    }
    QStringList paths;
    std::ranges::transform(project.recordings, std::back_inserter(paths), &ProjectRecording::path);
    for (const std::vector<std::size_t>& named : std::as_const(recordingsOfTables)) {
        for (const std::size_t index : recordingsCovered(paths, named)) {
            noteSearch(project.recordings[index], {.by = "a table"});
        }
    }
    addUnderTheirNames(folder.unplaced().events, project);
    project.extraColumns << folder.unplaced().extraColumns;
    project.extraColumns.removeDuplicates();
    return project;
}

Project projectToCount(Arguments arguments, Console& console) {
    arguments.recordings = listRecordings(arguments.all("--audio"), arguments, console);
    arguments.countsRows = true;
    if (!QFileInfo(arguments.input()).isDir()) {
        return projectOfFile(arguments, console);
    }
    if (arguments.recordings.empty()) {
        throw SettingError("A folder of tables needs their recordings: give --audio.");
    }
    return projectOfTables(std::move(arguments), console);
}

/// The folder that was given, or the one that holds all of them. Empty if any input is a file.
QString rootOf(QStringList audio) {
    for (QString& path : audio) {
        if (!QFileInfo(path).isDir()) {
            return {};
        }
        path = absolutePathOf(path);
    }
    return commonFolder(audio);
}

bool summariseEvents(const Arguments& arguments, Console& console) {
    arguments.span();
    const QString output = arguments.outputPath();
    requirePlainTableName(output);
    if (arguments.has("--history") && arguments.has("--values")) {
        throw SettingError("--history has no room for --values.");
    }
    if (const QString choice = arguments.text("--unsearched");
        arguments.has("--unsearched") && choice != "skip" && choice != "zero") {
        throw SettingError("--unsearched must be skip or zero.");
    }

    Project project = projectToCount(arguments, console);
    applyPlaces(arguments, project);
    takeGivenThresholds(project.thresholds, arguments);
    for (ProjectRecording& recording : project.recordings) {
        if (arguments.timeExpansion && recording.timeExpansion != arguments.timeExpansion) {
            recording.timeExpansion = arguments.timeExpansion;
            recording.facts.reset(); // its length was that of another expansion
        }
    }
    auto [summary, failures] = countEvents(project, arguments.recipe(Analysis::Count),
                                           rootOf(arguments.all("--audio")), console.task());
    for (const QString& failure : failures) {
        if (arguments.has("--audio")) {
            console.error(failure);
        } else {
            console.warn(arguments.input(), {failure + " It adds no time."});
        }
    }
    console.warn(arguments.input(), summary.warnings);
    if (arguments.has("--history")) {
        const DetectionHistory history(std::make_shared<const Summary>(std::move(summary)));
        output.isEmpty() ? console.print(historyText(history)) : writeHistory(output, history);
    } else if (output.isEmpty()) {
        console.print(summaryText(summary));
    } else {
        writeSummary(output, summary);
    }
    return failures.empty() || !arguments.has("--audio");
}

} // namespace

Subcommand summaryCommand() {
    return {
        .name = "summary",
        .help = "Count events, and summarise their values, by label, site, date or any column",
        .inputName = "TABLE",
        .inputHelp = "A table of events, a project, or a folder of tables",
        .outputHelp = "A .csv, .tsv or .xlsx file; by default CSV on standard output",
        .channelHelp = "Count only the events on this channel, from 1",
        .options = withReadingOptions(withPlaceOptions(
            {{"--by", "KEY",
              "Any of label, next_label, parent_label, site, date, night, week, hour, minute, "
              "sunrise_hour, sunset_hour, file, folder, channel and the columns of the table and "
              "the deployments; by default label",
              true},
             {"--values", "COLUMN",
              "Add n, the mean, the standard deviation and the median of these columns", true},
             {"--level", "N",
              "1, the default, counts the events that have no parent, 2 their elements, and so on",
              false, Interval{1, 1e6}},
             inputOption(
                 "--audio", "AUDIO",
                 "The recordings that were searched, folders of them or .txt lists, for the time "
                 "recorded and for zeros. A project knows its own",
                 true),
             {"--confirmed", "", "Leave out detections that nobody has accepted yet"},
             {"--filter", "TEXT",
              "Count only the events that pass the window's filter, such as 'label=owl score>0.8'. "
              "The time recorded stays the same"},
             {"--history", "",
              "Spread the last key of --by over columns, with 1 for found, 0 for searched and not "
              "found, and nothing for not searched"},
             {"--unsearched", "skip|zero",
              "Leave out the recordings with no record of a search, or count them as having no "
              "events"}})),
        .run = &summariseEvents};
}

} // namespace chirpscope::cli
