#include "app/cli/subcommands.h"
#include "app/cli/table_commands.h"
#include "core/files/files.h"
#include "core/reports/detected_events.h"

#include <QDir>
#include <QFileInfo>

namespace chirpscope::cli {
namespace {

/// Refuses the flags that the chosen method would silently ignore.
void checkDetectFlags(const Arguments& arguments, const DetectorInfo& chosen) {
    const auto refuse = [&](const std::string& flag) {
        throw SettingError(flag + " does not apply to --method " + chosen.key + ".");
    };
    for (const DetectorInfo& other : detectors()) {
        for (const Setting* setting : other.settings) {
            if (arguments.settings.contains(setting->key) &&
                std::ranges::count(chosen.settings, setting) == 0) {
                refuse("--" + setting->key);
            }
        }
    }
    const bool byExample = chosen.detector == Detector::Template;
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
QString recordingOfExample(const Event& example, const Arguments& arguments) {
    if (arguments.has("--example-audio")) {
        return arguments.text("--example-audio");
    }
    const auto matchOf = [&](const std::string& path) {
        return example.file.isEmpty() ? 1 : fileMatch(example.file, QString::fromStdString(path));
    };
    const std::string& best = *std::ranges::max_element(arguments.inputs, {}, matchOf);
    if (matchOf(best) > 0) {
        return QString::fromStdString(best);
    }
    const QString table = arguments.text("--events");
    QString beside = QFileInfo(table).dir().filePath(example.file);
    if (!QFileInfo::exists(beside)) {
        throw fileError(table, "event " + example.id + " is of " + example.file +
                                   ", which was not found. Give it with --example-audio.");
    }
    return beside;
}

void addExamples(DetectRequest& request, const Arguments& arguments, Console& console) {
    const QString path = arguments.text("--events");
    TableImport import = EventFile::open(path, console.task()).events(console.task());
    console.warn(path, import.warnings);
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
    if (examples.empty()) {
        throw fileError(path, "there is no event to take as an example.");
    }
    std::map<QString, Recording> opened;
    for (const Event& example : examples) {
        const QString audio = recordingOfExample(example, arguments);
        if (!opened.contains(audio)) {
            opened.emplace(audio, arguments.open(audio, console.task()));
        }
        request.addExample(opened.at(audio), example);
    }
}

bool detectSounds(const Arguments& arguments, Console& console) {
    checkOutputName(arguments, false);
    const Settings values = arguments.valuesOf(DetectSettings::declarations());
    DetectRequest request{DetectSettings::from(values), arguments.channel.value_or(1),
                          arguments.span()};
    const DetectorInfo& detector = infoOf(request.settings.detector);
    checkDetectFlags(arguments, detector);
    if (arguments.has("--events")) {
        addExamples(request, arguments, console);
    }
    const QStringList names = namesInTable(arguments.inputs);
    const auto files = static_cast<double>(arguments.inputs.size());
    std::vector<Event> found;
    std::vector<RecordingExtent> recordings;
    for (std::size_t i = 0; i < arguments.inputs.size(); ++i) {
        const Task task = console.task().slice(static_cast<double>(i) / files,
                                               static_cast<double>(i + 1) / files);
        try {
            const Recording recording = arguments.open(arguments.input(i), task.slice(0, 0.1));
            const QString& name = names[static_cast<qsizetype>(i)];
            arguments.spanWithin(arguments.input(i), recording.info().duration());
            std::ranges::move(detectEvents(recording, name, request, task.slice(0.1, 1)),
                              std::back_inserter(found));
            console.warn(arguments.input(i), recording.warnings());
            recordings.push_back(extentOf(recording.info(), name));
        } catch (const Error& error) {
            console.error(error.what());
        }
    }
    if (recordings.empty()) {
        return false;
    }
    TableExport content = detectedTable(std::move(found));
    content.recordings = recordings;
    SettingList used{&detect_setting::method, &detect_setting::threshold};
    std::ranges::copy(detector.settings, std::back_inserter(used));
    emitTable(arguments, content, console, Provenance{used, values});
    return recordings.size() == arguments.inputs.size();
}

} // namespace

Subcommand detectCommand() {
    return {.name = "detect",
            .help = "Find calls: by their energy, by their tones, or by examples",
            .inputName = "AUDIO",
            .inputHelp = "The recordings",
            .manyInputs = true,
            .outputHelp = "A table in any format of `events`; by default CSV on standard output",
            .channelHelp = "The channel to search, from 1",
            .options = {{"--events", "TABLE", "The examples, for --method template"},
                        {"--select", "ID", "Take only these events of that table", true},
                        {"--example-audio", "FILE",
                         "The recording of the examples; by default the one that each names, or "
                         "else the first"}},
            .settings = {{"Settings (those left out follow from the sample rate and the band)",
                          DetectSettings::declarations()}},
            .run = &detectSounds};
}

} // namespace chirpscope::cli
