#include "app/cli/batch_run.h"
#include "app/cli/subcommands.h"
#include "core/analysis/energy_settings.h"
#include "core/operations/split.h"

namespace chirpscope::cli {
namespace {

bool splitEvents(const Arguments& given, Console& console) {
    Arguments arguments = given;
    // A project cannot hold an element without its parent.
    if (isProjectName(arguments.outputPath())) {
        arguments.options["--with-parents"] = {"on"};
    }
    BatchRun work(arguments, console, Analysis::Split);
    work.inputs.takeEvents(arguments.text("--events"),
                           work.recipe.settings.band(energy_setting::band));
    return work.run({}, [&](const Run& run, const Task& task) {
        split(work.inputs.project, work.recipe, run, task);
    });
}

} // namespace

Subcommand splitCommand() {
    return {.name = "split",
            .help = "Divide events into their notes, syllables or pulses",
            .inputName = "AUDIO",
            .inputHelp = "Recordings, folders of them, or .txt lists of them",
            .manyInputs = true,
            .outputHelp = "A table of any format, or a new project; by default CSV on standard "
                          "output",
            .channelHelp = "Split this channel, from 1, in place of each event's own",
            .options = withBatchOptions(withReadingOptions(
                {inputOption("--events", "TABLE",
                             "The events, in a table, a project or a folder of tables; by default "
                             "each whole file"),
                 {"--with-parents", "",
                  "Also write the events that were split, so that the table keeps the nesting. A "
                  "project always has them"}})),
            .settings = {{"Settings", Recipe{Analysis::Split}.declared()}},
            .companions = &batchCompanions,
            .run = &splitEvents};
}

} // namespace chirpscope::cli
