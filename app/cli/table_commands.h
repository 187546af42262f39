#pragma once

#include "app/cli/commands.h"
#include "core/project/event_files.h"

// What the subcommands that read or write tables of events share.
namespace chirpscope::cli {

/// Fails on a wrong extension before any work is done.
void checkOutputName(const Arguments& arguments, bool withMeasurements);

/// Writes a table or a project to `-o`, else CSV to standard output.
void emitTable(const Arguments& arguments, const TableExport& content, Console& console,
               const std::optional<Provenance>& provenance = {});

/// File names alone, unless two are the same.
QStringList namesInTable(const std::vector<std::string>& paths);

} // namespace chirpscope::cli
