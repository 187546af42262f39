#include "app/cli/batch_run.h"
#include "app/cli/places.h"
#include "app/cli/review_input.h"
#include "app/cli/subcommands.h"
#include "app/cli/tables.h"
#include "core/audio/recording_list.h"
#include "core/batch/inputs.h"
#include "core/document/event_tracks.h"
#include "core/document/nesting_edits.h"
#include "core/document/project_table.h"
#include "core/document/searches.h"
#include "core/document/verdicts.h"
#include "core/reports/recording_warnings.h"
#include "core/reports/survey/survey.h"
#include "core/tables/export_columns.h"
#include "core/tables/project_clocks.h"
#include "core/tables/table_verdicts.h"

#include <QDir>
#include <QFileInfo>
#include <QSet>

namespace chirpscope::cli {
namespace {

/// Tracks, labels and settings stay as they are.
void copyProject(Project project, const Arguments& arguments) {
    rememberRecordings(project);
    for (ProjectRecording& recording : project.recordings) {
        std::erase_if(recording.events.edit(),
                      [&](const Event& event) { return beginsOutside(event, arguments.span()); });
        cutBrokenLinks(recording);
        for (Event& event : recording.events.edit()) {
            event.channel = arguments.channel.value_or(event.channel);
            if (event.track && event.track->channel != event.channel) {
                releaseTrack(event, recording);
            }
        }
    }
    saveProject(arguments.outputPath(), project);
}

/// Notes which recordings the input covers. Of a folder of tables, those are the ones that have a
/// table. With one table, `--audio` names all that was searched.
void noteInput(Project& project, const EventTable& table, const ChosenEvents& input,
               const QDir& folder) {
    QSet<QString> withTables;
    for (const QString& name : input.searched) {
        withTables << QDir::cleanPath(folder.absoluteFilePath(name));
    }
    std::vector<std::size_t> covered;
    for (std::size_t index = 0; const ProjectRecording& recording : project.recordings) {
        if (input.searched.empty() || withTables.contains(QDir::cleanPath(recording.path)) ||
            !recording.events.empty() || !recording.rejected.empty()) {
            covered.push_back(index);
        }
        ++index;
    }
    const QString source = table.events.empty() ? QString() : table.events.front().origin->source;
    noteTables(project, covered, source.isEmpty() ? "a table" : source,
               proposedLabelsOf(table.events));
    project.allSearched = false;
}

/// Without `--audio`, recordings that a table names are looked for beside it, and not beside the
/// new project.
void saveAsProject(const TableExport& content, const ChosenEvents& chosen,
                   const Arguments& arguments, Console& console) {
    const QFileInfo input(arguments.input());
    const QDir folder(input.isDir() ? input.absoluteFilePath() : input.absolutePath());
    QMap<QString, QString> paths;
    for (const QString& name : chosen.searched) {
        if (folder.exists(name)) {
            paths.insert(name, folder.filePath(name));
        }
    }
    Project project = content.recordings.empty() ? projectOf(content.table, folder.path(), paths)
                                                 : projectFor(arguments.outputPath(), content);
    if (chosen.file.project) {
        project.deployments = chosen.file.project->project.deployments;
        project.timeZone = chosen.file.project->project.timeZone;
    } else {
        noteInput(project, content.table, chosen, folder);
    }
    applyPlaces(arguments, project);
    takeGivenThresholds(project.thresholds, arguments);
    rememberRecordings(project, console.task());
    saveProject(arguments.outputPath(), project);
    if (std::ranges::any_of(project.recordings, &QString::isEmpty, &ProjectRecording::path)) {
        console.warn(arguments.outputPath(),
                     {"The table names no recording, so the window will ask for it. To name it "
                      "now, give --audio."});
    }
}

/// Puts the events into the slowed time and frequency of their files' headers.
void slowDown(TableExport& content) {
    if (content.recordings.empty()) {
        throw SettingError("--output-scale header needs the recordings: give --audio.");
    }
    QHash<QString, double> factors;
    for (RecordingExtent& recording : content.recordings) {
        const double factor = std::exchange(recording.timeExpansion, 1);
        factors.insert(recording.file, factor);
        recording.bounds.time.high *= factor;
        recording.bounds.freq.high /= factor;
        if (recording.clock) {
            recording.clock = [real = recording.clock, factor](double second) {
                return real(second / factor);
            };
        }
    }
    for (Event& event : content.table.events) {
        speedUp(event, 1 / factors.value(event.file, 1));
    }
}

/// Without the recordings, the flags correct the times that an earlier export gave the events.
void correctNotedClocks(EventTable& table, const Arguments& arguments) {
    if (!arguments.has("--time-zone") && !arguments.has("--deployments")) {
        return;
    }
    Project project;
    applyPlaces(arguments, project);
    QHash<QString, std::size_t> indices;
    for (const Event& event : table.events) {
        if (!indices.contains(event.file)) {
            indices.insert(event.file, project.recordings.size());
            project.recordings.emplace_back().nameInTable = event.file;
        }
    }
    const FieldSurvey survey = surveyOf(project, probeProject(project));
    const QString column = clockColumn.toString();
    for (Event& event : table.events) {
        if (ClockTime::parse(event.extras.value(column))) {
            event.extras[column] = survey.recordings[indices[event.file]].timeOf(event)->text(3);
        }
    }
}

QStringList warningsOfRecordings(const Project& project, const Task& task) {
    const QStringList names = recordingNames(project);
    RecordingWarnings faults;
    for (qsizetype index = 0; const ListedRecording& probed : probeProject(project, task)) {
        faults.add(names[index++], probed.info.warnings);
    }
    return faults.lines();
}

ChosenEvents eventsToConvert(const Arguments& arguments, Console& console, Verdicts verdicts) {
    const QString path = arguments.input();
    const Task task = console.task();
    ChosenEvents chosen = QFileInfo(path).isDir()
                              ? eventsOfFolder(path, arguments, console, verdicts)
                              : chosenEvents(openTable(path, arguments, task.slice(0, 0.5)),
                                             arguments, console, task.slice(0.5, 1), verdicts);
    if (verdicts == Verdicts::LeftOut) {
        warnOfCandidates(chosen, console);
    } else if (!chosen.file.project && !chosen.table.carriesReview) {
        nameSource(chosen.table, chosen.file.source());
    }
    return chosen;
}

bool events(const Arguments& given, Console& console) {
    Arguments arguments = given;
    arguments.recordings = listRecordings(given.all("--audio"), given, console);
    const bool inHeaderScale = scaleGiven(arguments, "--output-scale") == TableScale::Header;
    if (inHeaderScale && isProjectName(arguments.outputPath())) {
        throw SettingError("--output-scale: a project is always in real time and frequency.");
    }
    checkOutputName(arguments, false);
    const QStringList& audio = arguments.recordings;
    const bool toProject = isProjectName(arguments.outputPath());
    const bool withVerdicts =
        toProject || arguments.has("--verdicts") || arguments.has("--candidates");
    ChosenEvents chosen =
        eventsToConvert(arguments, console, withVerdicts ? Verdicts::Kept : Verdicts::LeftOut);
    TableExport content{.fileStarts = chosen.fileStarts};
    if (chosen.file.project && audio.empty()) {
        if (toProject && !arguments.has("--candidates")) {
            copyProject(chosen.file.project->project, arguments);
            return true;
        }
        const Project& project = chosen.file.project->project;
        content.recordings = extentsOf(project, console.task());
        console.warn(chosen.file.path, warningsOfRecordings(project, console.task()));
    }
    InputProject inputs(arguments, console);
    inputs.describeBy(chosen.file);
    const Sites sites(inputs.project);
    if (arguments.has("--deployments") && !audio.empty()) {
        console.warn(arguments.text("--deployments"), sites.warnings());
    }
    const RowShares shares = chosen.sharesAmong(*inputs.inputs());
    const QStringList names = batch::namesInTable(audio);
    RecordingWarnings faults;
    for (qsizetype i = 0; i < names.size(); ++i) {
        const std::size_t index = inputs.indexOf(static_cast<std::size_t>(i));
        const ProjectRecording& listed = inputs.project.recordings[index];
        RecordingInfo info = probeRecording(listed.path, listed.timeExpansion);
        clockCorrectionOf(inputs.project, sites, index).applyTo(info);
        faults.add(names[i], info.warnings);
        content.recordings.push_back(extentOf(info, names[i]));
        console.warn(chosen.file.path, chosen.misfitsAmong(shares.of(i), info));
        for (const std::size_t row : shares.of(i)) {
            Event& event = chosen.table.events[row];
            if (!event.file.isEmpty() || !std::ranges::binary_search(shares.undecided, row)) {
                if (chosen.fileStarts.contains(event.file)) {
                    content.fileStarts.insert(names[i], chosen.fileStarts[event.file]);
                }
                event.file = names[i];
            }
        }
    }
    console.warn(chosen.file.path, faults.lines());
    content.table = std::move(chosen.table);
    if (content.recordings.empty() && !toProject) {
        correctNotedClocks(content.table, arguments);
    }
    if (inHeaderScale) {
        slowDown(content);
    }
    if (toProject) {
        saveAsProject(content, chosen, arguments, console);
    } else {
        if (withVerdicts) {
            addReviewColumns(content.table);
        }
        emitTable(arguments, content, console);
    }
    return true;
}

} // namespace

Subcommand eventsCommand() {
    return {
        .name = "events",
        .help = "Convert a table of events",
        .inputName = "TABLE",
        .inputHelp = "A CSV, TSV or Excel table, a project, a WAV file with markers, or a file of "
                     "Raven, Audacity, Praat, "
                     "ELAN, BirdNET, Kaleidoscope or another program, or a folder of tables",
        .outputHelp = "A .csv, .tsv, .xlsx, .selections.txt (Raven), .labels.txt (Audacity), "
                      ".TextGrid or .chirpscope file; by default CSV on standard output",
        .channelHelp = "Put every event on this channel, from 1",
        .options = withReadingOptions(withPlaceOptions(
            {inputOption(
                 "--audio", "FILE",
                 "The recordings, in order, for clock times and for Raven's lengths and bands",
                 true),
             {"--verdicts", "",
              "Also write status, proposed_label, score, author and source, with the rejected rows "
              "and those under their thresholds. --candidates implies it"},
             {"--output-scale", "real|header",
              "For time-expanded recordings: write real times and frequencies (the default), or "
              "the slowed ones of the file's header"}})),
        .updates = "TABLE",
        .run = &events};
}

} // namespace chirpscope::cli
