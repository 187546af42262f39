#pragma once

#include <QString>

#include <vector>

namespace chirpscope::test {

struct Flag {
    /// The long form, with its dashes.
    QString name;
    /// What stands for its value. Empty for a switch.
    QString placeholder;
    QString help;
};

/// What `--help` says of the window or of one subcommand.
struct ProgramHelp {
    QString name;
    QString purpose;
    std::vector<Flag> flags;
};

/// Each subcommand of chirpscope-cli, and then the window. The built programs are asked once.
const std::vector<ProgramHelp>& allHelp();

} // namespace chirpscope::test
