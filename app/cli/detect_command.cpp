#include "app/cli/example_tables.h"
#include "app/cli/subcommands.h"
#include "app/cli/tables.h"
#include "core/base/qt/files.h"
#include "core/operations/detect.h"
#include "core/operations/model_file.h"

namespace chirpscope::cli {
namespace {

/// Refuses the flags that the chosen method would silently ignore.
void checkDetectFlags(const Arguments& arguments, const DetectorInfo& chosen) {
    const auto refuseAny = [&](std::initializer_list<std::string> flags, const std::string& what) {
        for (const std::string& flag : flags) {
            if (arguments.has(flag) || arguments.settings.contains(flag.substr(2))) {
                throw SettingError(std::string(flag).append(" does not apply to ").append(what) +
                                   ".");
            }
        }
    };
    const std::string method = "--method " + chosen.key;
    for (const DetectorInfo& other : detectors()) {
        for (const Setting* setting : other.settings) {
            if (std::ranges::count(chosen.settings, setting) == 0) {
                refuseAny({"--" + setting->key}, method);
            }
        }
    }
    if (chosen.detector != Detector::Learned) {
        refuseAny({"--rejected", "--model", "--save-model", "--label", "--only"}, method);
    }
    if (!chosen.takesExamples()) {
        refuseAny({"--events", "--select", "--example-audio"}, method);
    } else if (arguments.has("--model")) {
        refuseAny({"--events", "--select", "--example-audio", "--complete", "--rejected", "--band",
                   "--only"},
                  "--model, which has learned already");
    } else if (!arguments.has("--events")) {
        throw SettingError(method + " needs examples: give a table of them with --events.");
    }
    if (arguments.has("--label")) {
        refuseAny({"--threshold", "--min-duration", "--max-duration", "--shard"}, "--label");
    }
    if (arguments.has("--save-model") && !arguments.text("--save-model").endsWith(modelExtension)) {
        throw SettingError("--save-model: the name must end in " +
                           modelExtension.toString().toStdString() + ".");
    }
}

PreparedDetector detectorFor(BatchRun& work, Console& console) {
    const Arguments& arguments = work.arguments();
    takeExampleTables(work, console);
    PreparedDetector detector;
    try {
        detector = prepareDetector(
            work.inputs.project, work.recipe, std::make_shared<ProjectAudio>(), console.task(),
            arguments.has("--label") && !arguments.has("--save-model") ? ModelUse::Label
                                                                       : ModelUse::Search);
    } catch (const UnsuitedSearch& error) {
        throw fileError(arguments.text("--events"), error.what());
    }
    work.setContent("the survey learned from", detector.surveyText);
    console.warn(arguments.text("--events"), detector.examples.warnings);
    if (arguments.has("--events") && work.recipe.settings.band(detect_setting::band) &&
        !detector.examples.usesBand) {
        console.warn("--band", {"It is not used, because each example has its own band."});
    }
    if (arguments.has("--save-model")) {
        writeModel(arguments.text("--save-model"), *detector.model);
    }
    return detector;
}

/// In place of a search: gives the events of `--label` that have no label their likeliest.
bool labelBoxes(const learn::Model& model, const InputProject& inputs, const Arguments& arguments,
                Console& console) {
    const QString path = arguments.text("--label");
    if (std::ranges::all_of(model.labels, [](const std::string& label) { return label.empty(); })) {
        throw fileError(path, "no example has a label, so there is none to suggest.");
    }
    ChosenEvents chosen = chosenEvents(path, arguments, console, console.task());
    const RowShares shares = chosen.sharesAmong(*inputs.inputs());
    TableExport content;
    content.table = std::move(chosen.table);
    std::vector<Event>& events = content.table.events;
    std::vector<PlacedEvent> boxes;
    for (const auto& [input, rows] : shares.rows) {
        for (const std::size_t row : rows) {
            boxes.push_back({inputs.indexOf(input), events[row]});
        }
    }
    std::vector<batch::Part> parts(inputs.project.recordings.size());
    Run run = Run::over(std::move(boxes));
    run.onDone = [&](std::size_t index, batch::Part part) { parts[index] = std::move(part); };
    suggestLabels(inputs.project, model, run, console.task());
    for (const auto& [input, rows] : shares.rows) {
        const batch::Part& part = parts[inputs.indexOf(input)];
        content.recordings.push_back(extentOf(part.info, events[rows.front()].file));
        for (std::size_t n = 0; n < rows.size(); ++n) {
            QString& label = events[rows[n]].label;
            label = label.isEmpty() ? part.table.events[n].label : label;
        }
    }
    if (const auto left = std::ranges::count(events, QString(), &Event::label); left > 0) {
        console.warn(path, {QString("Events of other recordings, or outside the examples' band, "
                                    "are left without a label (%1).")
                                .arg(left)});
    }
    emitTable(arguments, content, console);
    return true;
}

bool detectSounds(const Arguments& given, Console& console) {
    BatchRun work(given, console, Analysis::Detect);
    checkDetectFlags(work.arguments(), infoOf(DetectSettings::from(work.recipe.settings).detector));
    const PreparedDetector detector = detectorFor(work, console);
    if (given.has("--label")) {
        return labelBoxes(*detector.model, work.inputs, work.arguments(), console);
    }
    return work.run(detectedColumns(), [&](const Run& run, const Task& task) {
        detect(work.inputs.project, work.recipe, detector, run, task);
    });
}

} // namespace

Subcommand detectCommand() {
    return {
        .name = "detect",
        .help = "Find calls: by their energy, by their tones, or by examples",
        .inputName = "AUDIO",
        .inputHelp = "Recordings, folders of them, or .txt lists of them",
        .manyInputs = true,
        .outputHelp = "A table in any format of `events`; by default CSV on standard output",
        .channelHelp = "The channel to search, from 1, or all for each in turn",
        .takesAllChannels = true,
        .options = withBatchOptions(withReadingOptions(
            {inputOption("--events", "TABLE", "The examples, for --method template or learned"),
             {"--select", "ID", "Take only these events of that table", true},
             {"--only", "LABEL", "Learn only these labels, and the others as unwanted", true},
             inputOption("--example-audio", "FILE",
                         "The recording of the examples; by default the one that each names, or "
                         "else the first"),
             inputOption("--rejected", "TABLE",
                         "Sounds to learn as unwanted, and not to offer again"),
             outsideRecipe(
                 outputOption("--save-model", "FILE.chirpmodel", "Also save what was learned")),
             inputOption("--model", "FILE.chirpmodel",
                         "Search with a saved model, in place of examples"),
             inputOption("--label", "TABLE",
                         "Do not search, but fill in this table's empty labels")})),
        .settings = {{"Settings (those left out follow from the sample rate and the band)",
                      DetectSettings::declarations()}},
        .companions = &batchCompanions,
        .updates = "--label",
        .run = &detectSounds};
}

} // namespace chirpscope::cli
