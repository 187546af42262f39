#pragma once

#include "core/document/project.h"

#include <span>

// What recordings have been searched for, which is what makes a count of zero mean something.
namespace chirpscope {

/// `labels` as a SearchRecord holds them. If any is blank, the search was for anything.
QStringList searchedLabels(QStringList labels);

/// Adds `search` to the recording's. One by the same searcher over the same part is widened.
void noteSearch(ProjectRecording& recording, const SearchRecord& search);

/// Notes that the tables of `source` cover these recordings. A person's tables, which propose no
/// labels, are a search for anything. A classifier's are one for each label that it has proposed
/// anywhere in the project, since it listens for the same ones everywhere.
void noteTables(Project& project, const std::vector<std::size_t>& recordings, const QString& source,
                const QStringList& proposedLabels);

/// Each label under which one of `events` was proposed.
QStringList proposedLabelsOf(std::span<const Event> events);

/// All that the recording was searched for. A person has searched it for anything if it is marked
/// as reviewed, or if it holds events and nothing else says where they came from.
std::vector<SearchRecord> searchesOf(const ProjectRecording& recording);

/// The recordings that a table with rows for `named` speaks for. A program's table of several
/// recordings has no row for a silent one, so it covers the folder that holds those it names.
std::vector<std::size_t> recordingsCovered(const QStringList& paths,
                                           const std::vector<std::size_t>& named);

} // namespace chirpscope
