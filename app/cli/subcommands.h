#pragma once

#include "app/cli/commands.h"

namespace chirpscope::cli {

Subcommand infoCommand();
Subcommand eventsCommand();
Subcommand measureCommand();
Subcommand splitCommand();
Subcommand spectrogramCommand();
Subcommand tracksCommand();
Subcommand callsCommand();
Subcommand peaksCommand();
Subcommand detectCommand();
Subcommand compareCommand();
Subcommand sampleCommand();
Subcommand thresholdsCommand();
Subcommand agreeCommand();
Subcommand summaryCommand();
Subcommand mergeCommand();
Subcommand demoCommand();

/// In the order of the help.
inline std::vector<Subcommand> subcommands() {
    return {infoCommand(),        eventsCommand(),  measureCommand(), splitCommand(),
            spectrogramCommand(), callsCommand(),   tracksCommand(),  peaksCommand(),
            detectCommand(),      compareCommand(), sampleCommand(),  thresholdsCommand(),
            agreeCommand(),       summaryCommand(), mergeCommand(),   demoCommand()};
}

} // namespace chirpscope::cli
