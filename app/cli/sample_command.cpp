#include "app/cli/places.h"
#include "app/cli/review_input.h"
#include "app/cli/subcommands.h"
#include "core/base/qt/files.h"
#include "core/document/project_table.h"
#include "core/document/verdicts.h"
#include "core/operations/sample.h"

#include <climits>

namespace chirpscope::cli {
namespace {

bool holdsCandidates(const Project& project) {
    return std::ranges::any_of(project.recordings, [](const ProjectRecording& recording) {
        return std::ranges::any_of(recording.events, &Event::isCandidate);
    });
}

bool sampleCandidates(const Arguments& given, Console& console) {
    checkOutputName(given, false);
    Arguments arguments = given;
    Project project = reviewedProject(arguments.input(), arguments, console);
    if (!holdsCandidates(project) &&
        project.extraColumns.contains(scoreColumn, Qt::CaseInsensitive)) {
        arguments.options["--candidates"] = {
            scoreColumn.toString().toStdString()}; // as `detect` writes them
        project = reviewedProject(arguments.input(), arguments, console);
    }
    if (!holdsCandidates(project)) {
        throw fileError(arguments.input(),
                        "it has no candidates that wait for a verdict. If its rows are a "
                        "classifier's, name their scores with --candidates COLUMN.");
    }
    applyPlaces(arguments, project);
    const auto perLabel =
        static_cast<std::size_t>(arguments.integer("--per-label").value_or(usualSampleSize));
    const auto seed =
        static_cast<std::uint32_t>(arguments.integer("--seed").value_or(usualSampleSeed));
    const QStringList names = recordingNames(project);
    const bool toProject = isProjectName(arguments.outputPath());
    TableExport content;
    content.table.carriesReview = true;
    std::map<QString, std::size_t> drawn;
    for (const auto& [recording, place] : drawSample(project, perLabel, seed, console.task())) {
        Event& event =
            content.table.events.emplace_back(project.recordings[recording].events[place]);
        event.file = toProject ? project.recordings[recording].path
                               : names[static_cast<qsizetype>(recording)];
        event.extras.clear();
        event.parent.clear();
        ++drawn[event.proposedLabel()];
    }
    std::erase_if(drawn, [&](const auto& label) { return label.second == perLabel; });
    if (!drawn.empty()) {
        console.warn(
            arguments.input(),
            {QString("Labels with fewer than %1 candidates, such as \"%2\", are taken whole (%3).")
                 .arg(QString::number(perLabel), drawn.begin()->first,
                      QString::number(drawn.size()))});
    }
    if (!toProject) {
        arguments.has("--verdicts") ? addReviewColumns(content.table)
                                    : addScoreColumn(content.table);
    }
    emitTable(arguments, content, console);
    return true;
}

} // namespace

Subcommand sampleCommand() {
    return {
        .name = "sample",
        .help = "Draw candidates of each label to judge, spread over their scores and sites",
        .inputName = "TABLE",
        .inputHelp = "A project, a table of candidates, or a folder of such tables",
        .outputHelp = "A table or a .chirpscope file; by default CSV on standard output",
        .options = withReadingOptions(withPlaceOptions(
            {{"--per-label", "N", "How many to draw of each label; by default 50", false,
              Interval{1, 1e6}},
             {"--seed", "S", "The same seed draws the same sample; by default 1", false,
              Interval{0, INT_MAX}},
             {"--verdicts", "",
              "Add the columns status and proposed_label, to judge the sample in a spreadsheet"}})),
        .run = &sampleCandidates};
}

} // namespace chirpscope::cli
