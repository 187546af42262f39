#include "app/cli/batch_run.h"
#include "app/cli/review_input.h"
#include "app/cli/subcommands.h"
#include "app/cli/tables.h"
#include "core/audio/recording_list.h"
#include "core/batch/inputs.h"
#include "core/document/event_tracks.h"
#include "core/document/nesting_edits.h"
#include "core/document/project_table.h"
#include "core/document/verdicts.h"
#include "core/tables/table_verdicts.h"

#include <QDir>
#include <QFileInfo>

namespace chirpscope::cli {
namespace {

/// Tracks, labels and settings stay as they are.
void copyProject(Project project, const Arguments& arguments) {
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

/// Recordings that a table names are looked for beside it, not beside the new project.
void saveAsProject(const TableExport& content, const QStringList& searched,
                   const Arguments& arguments, Console& console) {
    if (!content.recordings.empty()) {
        if (arguments.has("--thresholds")) {
            throw SettingError(
                "--thresholds: make the project first, and then give it its thresholds.");
        }
        emitTable(arguments, content, console);
        return;
    }
    const QFileInfo input(arguments.input());
    const QDir folder(input.isDir() ? input.absoluteFilePath() : input.absolutePath());
    QMap<QString, QString> paths;
    for (const QString& name : searched) {
        if (folder.exists(name)) {
            paths.insert(name, folder.filePath(name));
        }
    }
    Project project = projectOf(content.table, folder.path(), paths);
    takeGivenThresholds(project.thresholds, arguments);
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
        content.recordings = extentsOf(chosen.file.project->project, console.task());
    }
    InputProject inputs(arguments, console);
    inputs.describeBy(chosen.file);
    const RowShares shares = chosen.sharesAmong(*inputs.inputs());
    const QStringList names = batch::namesInTable(audio);
    for (qsizetype i = 0; i < names.size(); ++i) {
        const ProjectRecording& listed =
            inputs.project.recordings[inputs.indexOf(static_cast<std::size_t>(i))];
        const RecordingInfo info = probeRecording(listed.path, listed.timeExpansion);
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
    content.table = std::move(chosen.table);
    if (inHeaderScale) {
        slowDown(content);
    }
    if (toProject) {
        saveAsProject(content, chosen.searched, arguments, console);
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
        .options = withReadingOptions(
            {inputOption(
                 "--audio", "FILE",
                 "The recordings, in order, for clock times and for Raven's lengths and bands",
                 true),
             {"--verdicts", "",
              "Also write status, proposed_label, score, author and source, with the rejected rows "
              "and those under their thresholds. --candidates implies it"},
             {"--output-scale", "real|header",
              "For time-expanded recordings: write real times and frequencies (the default), or "
              "the slowed ones of the file's header"}}),
        .updates = "TABLE",
        .run = &events};
}

} // namespace chirpscope::cli
