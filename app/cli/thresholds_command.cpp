#include "app/cli/outputs.h"
#include "app/cli/review_input.h"
#include "app/cli/subcommands.h"
#include "core/base/qt/files.h"
#include "core/operations/calibrate.h"

namespace chirpscope::cli {
namespace {

constexpr double usualPrecision = 0.9;

bool fitThresholds(const Arguments& arguments, Console& console) {
    const QString output = arguments.outputPath();
    const bool toProject = isProjectName(output);
    const QString table = toProject ? QString() : output;
    requirePlainTableName(table);
    const std::optional<double> precision = shareGiven(arguments, "--precision");
    if (precision == 0.0 || precision == 1.0) {
        throw SettingError("--precision must lie between 0 and 1, as 0.9 does.");
    }
    if (!toProject && isSameFile(arguments.input(), output)) {
        throw SettingError("-o names the same file as TABLE, which would be lost.");
    }
    Project project = reviewedProject(arguments.input(), arguments, console);
    if (precision || !isProjectName(arguments.input())) {
        project.thresholds.precision = precision.value_or(usualPrecision);
    }
    const std::vector<LabelCheck> checks = checkLabels(project, console.task());
    if (checks.empty()) {
        throw fileError(arguments.input(),
                        "it carries no review. That takes the columns status, "
                        "proposed_label and score, as `events --verdicts` writes them.");
    }
    for (const LabelCheck& check : checks) {
        QStringList warnings = check.warnings;
        if (!check.threshold && check.judged > 0) {
            warnings << "It has no threshold: " + QString::fromStdString(check.fit.reason) + '.';
        }
        for (QString& warning : warnings) {
            warning.prepend((check.label.isEmpty() ? "No label" : check.label) + ": ");
        }
        console.warn(arguments.input(), warnings);
    }
    if (toProject) {
        project.thresholds = withThresholdsOf(checks, project.thresholds);
        saveProject(output, project);
    }
    console.send(table, [&](const TextSink& sink) { sink(thresholdTable(checks, table)); });
    return true;
}

} // namespace

Subcommand thresholdsCommand() {
    return {.name = "thresholds",
            .help = "Find each label's threshold from the verdicts on its candidates",
            .inputName = "TABLE",
            .inputHelp = "A project, or a table with the columns status, proposed_label and score",
            .outputHelp = "A .csv, .tsv or .xlsx file; by default CSV on standard output. A "
                          ".chirpscope file gets the events, with the thresholds in force",
            .options = withReadingOptions(
                {{"--precision", "P",
                  "The chance of being right that is wanted at the threshold; by "
                  "default a project's own, and for a table 0.9"}}),
            .updates = "TABLE",
            .run = &fitThresholds};
}

} // namespace chirpscope::cli
