#include "app/cli/table_commands.h"

#include "app/cli/subcommands.h"
#include "core/audio/recording_list.h"
#include "core/events/file_bytes.h"
#include "core/events/file_sharing.h"
#include "core/project/project_table.h"
#include "core/reports/measured_table.h"
#include "core/reports/methods_text.h"

#include <QFileInfo>

#include <numeric>

namespace chirpscope::cli {
namespace {

std::vector<std::string> repeatedOption(const Arguments& arguments, const std::string& flag) {
    return arguments.has(flag) ? arguments.options.at(flag) : std::vector<std::string>();
}

std::vector<Option> withReadingOptions(std::vector<Option> options) {
    options.push_back({"--column", "NAME=HEADING",
                       "Read a column of the table as an event column, as in begin_ms=Onset or "
                       "low_khz=Bottom",
                       true});
    options.push_back(
        {"--decimal", "point|comma", "The table's decimal mark, where 1,250 could be either"});
    options.push_back(
        {"--encoding", "NAME",
         "The table's code page if it is not Unicode, such as windows-1251 or Shift_JIS"});
    return options;
}

void applyReadingOptions(EventFile& file, const Arguments& arguments) {
    EventRows& rows = file.rows;
    for (const std::string& text : repeatedOption(arguments, "--column")) {
        const QString pair = QString::fromStdString(text);
        if (!pair.contains('=')) {
            throw SettingError("--column takes NAME=HEADING, such as begin_s=Onset.");
        }
        namingFile(file.path, [&] {
            rows.columns.assign(pair.section('=', 0, 0), pair.section('=', 1), rows.headings);
        });
        rows.settleDoubts();
    }
    if (const QString mark = arguments.text("--decimal"); mark == "point" || mark == "comma") {
        rows.decimalMark = mark == "point" ? '.' : ',';
    } else if (arguments.has("--decimal")) {
        throw SettingError("--decimal must be point or comma.");
    }
}

struct ChosenEvents : TableImport {
    /// Without its cells.
    EventFile file;
};

bool beginsOutside(const Event& event, Interval span) {
    return (span.low > 0 && event.time.low < span.low) || event.time.low >= span.high;
}

/// The file's events that begin in the span, on `--channel` if it is given.
ChosenEvents chosenEvents(const QString& path, const Arguments& arguments, Console& console) {
    const Interval span = arguments.span();
    EventFile file =
        EventFile::open(path, console.task().slice(0, 0.5), arguments.text("--encoding"));
    applyReadingOptions(file, arguments);
    TableImport import;
    try {
        import = file.events(console.task().slice(0.5, 1));
    } catch (const Error& error) {
        const bool nameable = file.rows.size() > 0 && !file.rows.columns.placesEvents();
        throw Error(std::string(error.what()) +
                    (nameable ? " Name yours with --column begin_s=HEADING end_s=HEADING." : ""));
    }
    file.rows = {};
    console.warn(path, import.warnings);
    if (import.rowsLeftOut > 0 && QFileInfo(path) == QFileInfo(arguments.outputPath())) {
        throw fileError(path, "not replaced, because it holds rows that were left out.");
    }
    import.removeIf([&](const Event& event) { return beginsOutside(event, span); });
    qsizetype candidates = 0;
    for (Event& event : import.table.events) {
        event.channel = arguments.channel.value_or(event.channel);
        candidates += event.candidateScore ? 1 : 0;
    }
    if (candidates > 0 && !isProjectName(arguments.outputPath())) {
        console.warn(path,
                     {QString("Detections that nobody has accepted yet are included (%1 of %2).")
                          .arg(candidates)
                          .arg(import.table.events.size())});
    }
    return {std::move(import), std::move(file)};
}

/// For each of `paths`, the indices of its events: those that name it best, or name no file.
std::vector<std::vector<std::size_t>> shareOut(const std::vector<Event>& events,
                                               const std::vector<std::string>& paths) {
    QStringList files;
    std::ranges::transform(paths, std::back_inserter(files), QString::fromStdString);
    auto owners = recordingsByName(events, files);
    owners[""].resize(paths.size());
    std::iota(owners[""].begin(), owners[""].end(), 0);
    std::vector<std::vector<std::size_t>> shares(paths.size());
    for (std::size_t row = 0; row < events.size(); ++row) {
        for (const std::size_t owner : owners[events[row].file]) {
            shares[owner].push_back(row);
        }
    }
    return shares;
}

void warnOfStrayRows(const QString& tablePath, const std::vector<Event>& events,
                     const std::vector<std::vector<std::size_t>>& shares, Console& console) {
    std::vector<bool> used(events.size());
    for (const auto& share : shares) {
        for (const std::size_t row : share) {
            used[row] = true;
        }
    }
    const auto stray = std::count(used.begin(), used.end(), false);
    if (stray == 0) {
        return;
    }
    const QString example = events[std::find(used.begin(), used.end(), false) - used.begin()].file;
    if (stray == std::ssize(events)) {
        throw fileError(tablePath, "every row names another recording, such as " + example + ".");
    }
    console.warn(tablePath,
                 {QString("Rows that name other recordings, such as %1, are left out (%2 of %3).")
                      .arg(example, QString::number(stray), QString::number(events.size()))});
}

void warnOfMisfits(const ChosenEvents& chosen, const std::vector<std::size_t>& rows,
                   const RecordingInfo& info, Console& console) {
    const Region bounds = extentOf(info, {}).bounds;
    for (const std::size_t row : rows) {
        if (const QString misfit = misfitOf(chosen.table.events[row], bounds, info.channels);
            !misfit.isEmpty()) {
            console.warn(chosen.file.path, {chosen.placeOf(row) + ' ' + misfit});
        }
    }
}

std::optional<double> timeExpansionFor(const QString& path, const Arguments& arguments,
                                       const ChosenEvents& chosen) {
    return arguments.timeExpansion ? arguments.timeExpansion : chosen.file.timeExpansionOf(path);
}

/// Tracks, labels and settings stay as they are.
void copyProject(Project project, const Arguments& arguments) {
    for (ProjectRecording& recording : project.recordings) {
        std::erase_if(recording.events,
                      [&](const Event& event) { return beginsOutside(event, arguments.span()); });
        for (Event& event : recording.events) {
            event.channel = arguments.channel.value_or(event.channel);
        }
    }
    saveProject(arguments.outputPath(), project);
}

/// Recordings that a table names are looked for beside it, not beside the new project.
void saveAsProject(const TableExport& content, const Arguments& arguments, Console& console) {
    if (!content.recordings.empty()) {
        emitTable(arguments, content, console);
        return;
    }
    const Project project = projectOf(content.table, QFileInfo(arguments.input()).absolutePath());
    saveProject(arguments.outputPath(), project);
    if (std::ranges::any_of(project.recordings, &QString::isEmpty, &ProjectRecording::path)) {
        console.warn(arguments.outputPath(),
                     {"The table names no recording, so the window will ask for it. To name it "
                      "now, give --audio."});
    }
}

bool events(const Arguments& arguments, Console& console) {
    checkOutputName(arguments, false);
    ChosenEvents chosen = chosenEvents(arguments.input(), arguments, console);
    const std::vector<std::string> audio = repeatedOption(arguments, "--audio");
    const bool toProject = isProjectName(arguments.outputPath());
    TableExport content{.fileStarts = chosen.fileStarts};
    if (chosen.file.project && audio.empty()) {
        if (toProject) {
            copyProject(chosen.file.project->project, arguments);
            return true;
        }
        content.recordings = extentsOf(chosen.file.project->project, console.task());
    }
    const auto shares = shareOut(chosen.table.events, audio);
    const QStringList names = namesInTable(audio);
    for (qsizetype i = 0; i < names.size(); ++i) {
        const QString path = QString::fromStdString(audio[i]);
        const RecordingInfo info = probeRecording(path, timeExpansionFor(path, arguments, chosen));
        content.recordings.push_back(extentOf(info, names[i]));
        warnOfMisfits(chosen, shares[i], info, console);
        for (const std::size_t row : shares[i]) {
            Event& event = chosen.table.events[row];
            if (!event.file.isEmpty() || shares.size() == 1) {
                if (chosen.fileStarts.contains(event.file)) {
                    content.fileStarts.insert(names[i], chosen.fileStarts[event.file]);
                }
                event.file = names[i];
            }
        }
    }
    content.table = std::move(chosen.table);
    if (toProject) {
        saveAsProject(content, arguments, console);
    } else {
        emitTable(arguments, content, console);
    }
    return true;
}

/// A batch of recordings, measured one after another.
class MeasureRun {
public:
    MeasureRun(const Arguments& arguments, const MeasureOptions& options, Console& console)
        : arguments_(arguments), options_(options), console_(console),
          names_(namesInTable(arguments.inputs)) {
        if (const QString path = arguments.text("--events"); !path.isEmpty()) {
            chosen_ = chosenEvents(path, arguments, console);
        }
        shares_ = shareOut(chosen_.table.events, arguments.inputs);
        warnOfStrayRows(chosen_.file.path, chosen_.table.events, shares_, console);
    }

    std::vector<RecordingExtent> recordings;

    void measureInput(qsizetype index, const Task& task) {
        const QString path = arguments_.input(index);
        const Recording recording =
            Recording::open(path, task.slice(0, 0.1), timeExpansionFor(path, arguments_, chosen_));
        const std::vector<std::size_t>& share = shares_[index];
        std::vector<Event> boxes;
        boxes.reserve(share.size());
        for (const std::size_t row : share) {
            boxes.push_back(chosen_.table.events[row]);
        }
        const Region bounds = recording.channel(arguments_.channel.value_or(1))->bounds();
        if (chosen_.file.path.isEmpty()) {
            boxes.push_back({.id = "1", .channel = arguments_.channel.value_or(1)});
            boxes.back().setBox({arguments_.spanWithin(path, bounds.time.high),
                                 options_.settings.standardBand.value_or(bounds.freq)});
        }
        warnOfMisfits(chosen_, share, recording.info(), console_);
        auto measured =
            measureEvents(recording, names_[index], boxes, options_, task.slice(0.1, 1));
        for (std::size_t n = 0; n < measured.size(); ++n) {
            console_.warn(path, measured[n].warnings);
            rows_.emplace(
                std::pair{boxes[n].file.isEmpty() ? index : 0, share.empty() ? 0 : share[n]},
                std::move(measured[n]));
        }
        console_.warn(path, recording.warnings());
        recordings.push_back(extentOf(recording.info(), names_[index]));
    }

    void write(const Settings& values) {
        std::vector<MeasuredEvent> ordered;
        ordered.reserve(rows_.size());
        for (auto& row : rows_) {
            ordered.push_back(std::move(row.second));
        }
        TableExport content = measuredTable(chosen_.table, ordered, options_);
        content.recordings = recordings;
        emitTable(arguments_, content, console_,
                  Provenance{MeasureOptions::declarations(), values,
                             methodsText(options_, commonSampleRate(recordings))});
        if (options_.withVectors) {
            writeWhole(arguments_.text("--vectors"), vectorsJson(ordered));
        }
    }

private:
    const Arguments& arguments_;
    const MeasureOptions& options_;
    Console& console_;
    QStringList names_;
    ChosenEvents chosen_;
    std::vector<std::vector<std::size_t>> shares_;
    /// Rows that name a file keep the table's order; rows that name none repeat for each file.
    std::multimap<std::pair<qsizetype, std::size_t>, MeasuredEvent> rows_;
};

bool measure(const Arguments& arguments, Console& console) {
    checkOutputName(arguments, true);
    const QString vectorsPath = arguments.text("--vectors");
    if (!vectorsPath.isEmpty() && !vectorsPath.endsWith(".json", Qt::CaseInsensitive)) {
        throw SettingError("--vectors: the name must end in .json.");
    }
    const Settings values = arguments.valuesOf(MeasureOptions::declarations());
    MeasureOptions options = MeasureOptions::from(values);
    options.withVectors = !vectorsPath.isEmpty();
    arguments.span();
    MeasureRun run(arguments, options, console);
    const auto files = static_cast<double>(arguments.inputs.size());
    for (qsizetype index = 0; index < std::ssize(arguments.inputs); ++index) {
        try {
            run.measureInput(index, console.task().slice(static_cast<double>(index) / files,
                                                         static_cast<double>(index + 1) / files));
        } catch (const Error& error) {
            console.error(error.what());
        }
    }
    if (!run.recordings.empty()) {
        run.write(values);
    }
    return run.recordings.size() == arguments.inputs.size();
}

} // namespace

void checkOutputName(const Arguments& arguments, bool withMeasurements) {
    const QString path = arguments.outputPath();
    if (path.isEmpty()) {
        return;
    }
    const bool project = isProjectName(path);
    if ((project || !tableFormatOf(path).holdsMeasurements) && withMeasurements) {
        throw SettingError(
            "-o: " + (project ? "A project" : tableFormatOf(path).title.toStdString()) +
            " cannot hold measurements.");
    }
}

void emitTable(const Arguments& arguments, const TableExport& content, Console& console,
               const std::optional<Provenance>& provenance) {
    if (arguments.output.empty()) {
        QStringList none;
        console.print(tableBytes(content, TableFormat::Csv, none));
    } else {
        console.warn(arguments.outputPath(),
                     writeEvents(arguments.outputPath(), content, provenance, console.task()));
    }
}

QStringList namesInTable(const std::vector<std::string>& paths) {
    QStringList asGiven;
    QStringList names;
    for (const std::string& path : paths) {
        asGiven << QString::fromStdString(path);
        names << QFileInfo(asGiven.back()).fileName();
    }
    return names.removeDuplicates() == 0 ? names : asGiven;
}

Subcommand eventsCommand() {
    return {.name = "events",
            .help = "Convert a table of events",
            .inputName = "TABLE",
            .inputHelp =
                "A CSV, TSV or Excel table, a project, or a file of Raven, Audacity, Praat, "
                "BirdNET, Kaleidoscope or Sonic Visualiser",
            .outputHelp = "A .csv, .tsv, .xlsx, .selections.txt (Raven), .labels.txt (Audacity), "
                          ".TextGrid or .chirpscope file; by default CSV on standard output",
            .channelHelp = "Put every event on this channel, from 1",
            .options = withReadingOptions(
                {{"--audio", "FILE",
                  "The recordings, in order, for clock times and for Raven's lengths and bands",
                  true}}),
            .run = &events};
}

Subcommand measureCommand() {
    return {.name = "measure",
            .help = "Measure the energy distribution of events",
            .inputName = "AUDIO",
            .inputHelp = "The recordings",
            .manyInputs = true,
            .outputHelp = "A .csv, .tsv, .xlsx or .selections.txt (Raven) file, with the settings "
                          "beside it; by default CSV on standard output",
            .channelHelp = "Measure this channel, from 1, in place of each event's own",
            .options = withReadingOptions(
                {{"--events", "TABLE",
                  "The events, in a table or a project; by default each whole file"},
                 {"--vectors", "FILE.json", "Also save envelopes, spectra and contours"}}),
            .settings = {{"Settings (by default FFT 512, a window as long, 50% overlap)",
                          MeasureOptions::declarations()}},
            .run = &measure};
}

} // namespace chirpscope::cli
