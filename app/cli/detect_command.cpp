#include "app/cli/batch_run.h"
#include "app/cli/subcommands.h"
#include "app/cli/tables.h"
#include "core/base/qt/files.h"
#include "core/document/event_edits.h"
#include "core/reports/detected_events.h"

#include <QDir>
#include <QFileInfo>

namespace chirpscope::cli {
namespace {

/// Refuses the flags that the chosen method would silently ignore.
void checkDetectFlags(const Arguments& arguments, const DetectorInfo& chosen, Console& console) {
    const auto refuse = [&](const std::string& flag) {
        throw SettingError(flag + " does not apply to --method " + chosen.key + ".");
    };
    const bool byExample = chosen.detector == Detector::Template;
    if (byExample && arguments.settings.contains("band")) {
        console.warn("--band", {"It is not used, because each example has its own band."});
    }
    for (const DetectorInfo& other : detectors()) {
        for (const Setting* setting : other.settings) {
            if (arguments.settings.contains(setting->key) && setting->key != "band" &&
                std::ranges::count(chosen.settings, setting) == 0) {
                refuse("--" + setting->key);
            }
        }
    }
    if (byExample && !arguments.has("--events")) {
        throw SettingError("--method template needs examples: give a table of them with --events.");
    }
    for (const char* flag : {"--events", "--select", "--example-audio"}) {
        if (!byExample && arguments.has(flag)) {
            refuse(flag);
        }
    }
}

/// The recording that an example is of: `--example-audio`, else the input that it names best, else
/// the file of that name beside its table.
QString recordingOfExample(const Event& example, const Arguments& arguments,
                           const QStringList& paths) {
    if (arguments.has("--example-audio")) {
        return arguments.text("--example-audio");
    }
    const auto matchOf = [&](const QString& path) {
        return example.file.isEmpty() ? 1 : fileMatch(example.file, path);
    };
    const QString& best = *std::ranges::max_element(paths, {}, matchOf);
    if (matchOf(best) > 0) {
        return best;
    }
    const QString table = arguments.text("--events");
    QString beside = QFileInfo(table).dir().filePath(example.file);
    if (!QFileInfo::exists(beside)) {
        throw fileError(table, "event " + example.id + " is of " + example.file +
                                   ", which was not found. Give it with --example-audio.");
    }
    return beside;
}

void addExamples(DetectRequest& request, BatchRun& run, Console& console) {
    const Arguments& arguments = run.arguments();
    const QString path = arguments.text("--events");
    run.dependsOnFile("--events", path);
    EventFile file = EventFile::open(path, console.task());
    Arguments reading = arguments;
    if (arguments.has("--example-audio")) {
        reading.recordings = {arguments.text("--example-audio")};
    }
    TableImport import = eventsIn(file, reading, console, console.task());
    std::vector<Event>& examples = import.table.events;
    if (arguments.has("--select")) {
        const std::vector<std::string>& ids = arguments.options.at("--select");
        for (const std::string& id : ids) {
            if (std::ranges::count(examples, QString::fromStdString(id), &Event::id) == 0) {
                throw fileError(path, "there is no event " + QString::fromStdString(id) + ".");
            }
        }
        std::erase_if(examples, [&](const Event& event) {
            return std::ranges::count(ids, event.id.toStdString()) == 0;
        });
    }
    const std::size_t unreviewed = std::erase_if(examples, isUnreviewed);
    if (examples.empty()) {
        throw fileError(
            path,
            unreviewed > 0
                ? "its events are candidates that nobody has accepted yet, so none is an example."
                : "there is no event to take as an example.");
    }
    if (unreviewed > 0) {
        console.warn(
            path, {QString("Candidates that nobody has accepted yet are not used as examples (%1).")
                       .arg(unreviewed)});
    }
    std::map<QString, Recording> opened;
    for (Event& example : examples) {
        example.channel = import.table.hasChannels ? example.channel : request.channel;
        const QString audio = recordingOfExample(example, arguments, run.paths());
        if (!opened.contains(audio)) {
            opened.emplace(audio, arguments.open(audio, console.task()));
        }
        request.addExample(opened.at(audio), example);
    }
    QStringList names;
    for (const auto& entry : opened) {
        names << QFileInfo(entry.first).fileName();
    }
    run.dependsOn("--example-audio", names.join(' '));
}

/// Channel after channel, with ids that run on.
std::vector<Event> detectInEachChannel(const Recording& recording, const QString& name,
                                       DetectRequest request, const Task& task) {
    const int channels = recording.info().channels;
    std::vector<Event> events;
    for (request.channel = 1; request.channel <= channels; ++request.channel) {
        const double end = static_cast<double>(request.channel) / channels;
        for (Event& event :
             detectEvents(recording, name, request, task.slice(end - 1.0 / channels, end))) {
            event.id = QString::number(events.size() + 1);
            events.push_back(std::move(event));
        }
    }
    return events;
}

bool detectSounds(const Arguments& given, Console& console) {
    BatchRun run(given, console, "detect", {"detect"});
    const Arguments& arguments = run.arguments();
    const DetectSettings chosen =
        DetectSettings::from(arguments.valuesOf({&detect_setting::method}));
    checkDetectFlags(arguments, infoOf(chosen.detector), console);
    DetectRequest request{DetectSettings::from(run.use(chosen.used())),
                          arguments.channel.value_or(1), arguments.span()};
    if (arguments.has("--events")) {
        addExamples(request, run, console);
    }
    return run.run(
        detectedTable({}).columns, [&](qsizetype index, batch::Part& part, const Task& task) {
            const Recording recording = arguments.open(run.paths()[index], task.slice(0, 0.1));
            arguments.spanWithin(run.paths()[index], recording.info().duration());
            TableExport found = detectedTable(
                arguments.allChannels
                    ? detectInEachChannel(recording, part.name, request, task.slice(0.1, 1))
                    : detectEvents(recording, part.name, request, task.slice(0.1, 1)));
            part.table = std::move(found.table);
            part.values = std::move(found.values);
            part.info = recording.info();
            part.warnings = recording.warnings();
        });
}

} // namespace

Subcommand detectCommand() {
    return {.name = "detect",
            .help = "Find calls: by their energy, by their tones, or by examples",
            .inputName = "AUDIO",
            .inputHelp = "Recordings, folders of them, or .txt lists of them",
            .manyInputs = true,
            .outputHelp = "A table in any format of `events`; by default CSV on standard output",
            .channelHelp = "The channel to search, from 1, or all for each in turn",
            .takesAllChannels = true,
            .options = withBatchOptions(withReadingOptions(
                {{"--events", "TABLE", "The examples, for --method template"},
                 {"--select", "ID", "Take only these events of that table", true},
                 {"--example-audio", "FILE",
                  "The recording of the examples; by default the one that each names, or "
                  "else the first"}})),
            .settings = {{"Settings (those left out follow from the sample rate and the band)",
                          DetectSettings::declarations()}},
            .run = &detectSounds};
}

} // namespace chirpscope::cli
