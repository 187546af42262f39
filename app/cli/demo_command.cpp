#include "app/cli/subcommands.h"
#include "core/base/error.h"
#include "core/demo/demo_files.h"

namespace chirpscope::cli {
namespace {

bool demo(const Arguments& arguments, Console& /*console*/) {
    if (!arguments.outputPath().endsWith(".wav", Qt::CaseInsensitive)) {
        throw SettingError("-o: the name must end in .wav.");
    }
    writeDemo(arguments.outputPath(), arguments.has("--tutorial") ? Demo::Tutorial : Demo::Plain);
    return true;
}

} // namespace

Subcommand demoCommand() {
    return {
        .name = "demo",
        .help = "Write the synthetic demo recording, with its events in a .csv beside it",
        .outputHelp = "The recording, a .wav file",
        .needsOutput = true,
        .options = {{.flag = "--tutorial",
                     .help = "Write the window's demo, which has a song with notes and echoes"}},
        .companions =
            [](const Arguments& arguments) {
                return arguments.outputPath().endsWith(".wav", Qt::CaseInsensitive)
                           ? QStringList{demoEventsPathFor(arguments.outputPath())}
                           : QStringList();
            },
        .run = &demo};
}

} // namespace chirpscope::cli
