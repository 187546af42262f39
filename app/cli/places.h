#pragma once

#include "app/cli/commands.h"
#include "core/document/project.h"

// `--time-zone` and `--deployments`, for the subcommands that give clock times or sites.
namespace chirpscope::cli {

std::vector<Option> withPlaceOptions(std::vector<Option> options);

/// Checks the zone, and reads the table into `arguments.deployments`.
void readPlaces(Arguments& arguments, Console& console);

/// Gives `project` whichever of the two were given, in place of its own.
void applyPlaces(const Arguments& arguments, Project& project);

} // namespace chirpscope::cli
