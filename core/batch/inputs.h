#pragma once

#include "core/document/event.h"

namespace chirpscope::batch {

/// Whether `path` stands for other files: a folder, or a list ending in .txt or .lst.
bool isCollection(const QString& path);

/// The recordings that `arguments` stand for, in order and each once. A list holds a path on each
/// line, from the list's own folder; lines that start with # are skipped. Throws Error for a folder
/// or a list that cannot be read or holds no recording. `passedOver` is as for recordingsIn().
QStringList expandInputs(const QStringList& arguments, QStringList* passedOver = nullptr);

/// File names alone, unless two are the same.
QStringList namesInTable(const QStringList& paths);

/// For each of `paths`, the indices of its events: those that name it best, or name no file.
std::vector<std::vector<std::size_t>> shareOut(const std::vector<Event>& events,
                                               const QStringList& paths);

/// For each of `paths`, the tables in and below `folder` whose names start with its own, as
/// night1.csv and night1.Table.1.selections.txt do. The others are added to `stray`. JSON and .eaf
/// count only where there is no other table, because programs write both. Throws Error if no
/// recording has a table.
std::vector<QStringList> tablesIn(const QString& folder, const QStringList& paths,
                                  QStringList& stray);

} // namespace chirpscope::batch
