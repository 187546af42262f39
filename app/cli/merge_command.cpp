#include "app/cli/batch_run.h"
#include "app/cli/outputs.h"
#include "app/cli/subcommands.h"
#include "core/base/qt/files.h"
#include "core/tables/project_file.h"

#include <QFileInfo>

#include <deque>

namespace chirpscope::cli {
namespace {

bool merge(const Arguments& arguments, Console& console) {
    std::deque<batch::PartFile> files;
    std::vector<const batch::PartFile*> shards;
    for (const QString& input : arguments.inputPaths()) {
        const QString path = shardPathFor(input);
        if (!QFileInfo::exists(path)) {
            throw fileError(input, "not a finished shard: there is no " +
                                       QFileInfo(path).fileName() + ", which --shard writes last.");
        }
        refuseOutputsAmong({path.chopped(6)}, arguments); // the shard's own table
        shards.push_back(&files.emplace_back(path, batch::PartFile::Mode::Read));
    }
    const batch::Results results(shards);
    const Recipe recipe = Recipe::from(results.manifest().recipe);
    checkOutputs(recipe.analysis, arguments);
    if (arguments.has("--vectors") && !recipe.has("--vectors")) {
        throw SettingError("--vectors: the shards were made without it.");
    }
    if (!arguments.has("--vectors") && recipe.has("--vectors")) {
        console.warn("--vectors",
                     {"The shards hold vectors too. To join those, give merge this flag."});
    }
    if (recipe.analysis == Analysis::Split && isProjectName(arguments.outputPath()) &&
        !recipe.has("--with-parents")) {
        throw SettingError("A project needs the events that were split, and the shards were made "
                           "without --with-parents.");
    }
    results.forEach([&](const batch::Part& part) { repeatWarnings(part, console); });
    for (const QString& error : results.errors()) {
        console.error(error);
    }
    if (!results.recordings().empty()) {
        writeResults(results, arguments, console);
    }
    console.note(results.accounts());
    return results.errors().empty();
}

} // namespace

Subcommand mergeCommand() {
    return {.name = "merge",
            .help = "Join the shards of a batch into what one run would have written",
            .inputName = "SHARD",
            .inputHelp = "The output of each shard, or the .shard file beside it",
            .manyInputs = true,
            .outputHelp =
                "In any format of the shards' subcommand; by default CSV on standard output",
            .options = {outputOption("--summary", "FILE",
                                     "For shards of `calls` and `tracks`: also write the summary"),
                        outputOption("--vectors", "FILE.json",
                                     "For shards of `measure --vectors`: also write the vectors")},
            .companions = &batchCompanions,
            .run = &merge};
}

} // namespace chirpscope::cli
