#include "app/cli/review_input.h"
#include "app/cli/subcommands.h"
#include "core/operations/agree.h"
#include "core/tables/file_bytes.h"

namespace chirpscope::cli {
namespace {

bool compareLabels(const Arguments& arguments, Console& console) {
    const QStringList paths = arguments.inputPaths();
    if (paths.size() != 2) {
        throw SettingError(
            "agree takes two tables: the reference, and the one to compare with it.");
    }

    const QString summary = arguments.text("--summary");
    // A wrong ending is refused before the tables are read.
    requirePlainTableName(arguments.outputPath());
    requirePlainTableName(summary);
    const double minOverlap = shareGiven(arguments, "--min-overlap").value_or(usualMinOverlap);

    Arguments ofReference = arguments;
    ofReference.options.erase("--candidates");
    Project a = reviewedProject(paths[0], ofReference, console);
    Project b = reviewedProject(paths[1], arguments, console);
    namingFile(paths[1], [&] { alignRecordings(a, b); });
    const Agreement agreement = agree(std::move(a), std::move(b), minOverlap, console.task());

    const LineSource pairs = [&](const TextSink& sink) {
        sink(agreementTable(agreement, arguments.outputPath()));
    };
    QList<Output> files;
    if (arguments.output.empty()) {
        console.send({}, pairs);
    } else {
        files << plainTableOutput(arguments.outputPath(), pairs);
    }
    if (!summary.isEmpty()) {
        files << plainTableOutput(
            summary, [&](const TextSink& sink) { sink(agreementByLabel(agreement, summary)); });
    }
    writeTogether(files);
    console.warn(paths[1], agreement.warnings);
    console.note(agreementAccounts(agreement, "A", "B"));
    return true;
}

} // namespace

Subcommand agreeCommand() {
    return {.name = "agree",
            .help = "Compare two people's labels, or score a detector against labels",
            .inputName = "TABLES",
            .inputHelp = "Two tables, projects or folders of tables: A, the reference, and then B. "
                         "--candidates applies to B",
            .manyInputs = true,
            .outputHelp = "A .csv, .tsv or .xlsx file; by default CSV on standard output",
            .options = withReadingOptions(
                {{"--min-overlap", "X",
                  "The share of their joint time that two events must both cover to pair; by "
                  "default 0.3"},
                 outputOption("--summary", "FILE",
                              "Also write each label's counts, precision and recall")}),
            .run = &compareLabels};
}

} // namespace chirpscope::cli
