#pragma once

#include "core/events/event.h"

#include <QHash>

namespace chirpscope::batch {

/// Whether `path` stands for other files: a folder, or a list ending in .txt or .lst.
bool isCollection(const QString& path);

/// The recordings that `arguments` stand for, in order and each once. A list holds a path on each
/// line, from the list's own folder; lines that start with # are skipped. Throws Error for a folder
/// or a list that cannot be read or holds no recording.
QStringList expandInputs(const QStringList& arguments);

/// File names alone, unless two are the same.
QStringList namesInTable(const QStringList& paths);

/// Finds among many recordings those that a table means.
class RecordingIndex {
public:
    explicit RecordingIndex(QStringList paths);

    /// For each recording, the indices of its events: those that name it best, or name no file.
    std::vector<std::vector<std::size_t>> shareOut(const std::vector<Event>& events) const;
    /// For each recording, the tables in and below `folder` whose names start with its own, as
    /// night1.csv and night1.Table.1.selections.txt do. The others are added to `stray`.
    std::vector<QStringList> tablesIn(const QString& folder, QStringList& stray) const;

private:
    std::vector<qsizetype> bestFor(const QString& named) const;

    QStringList paths_;
    QMultiHash<QString, qsizetype> byStem_;
};

} // namespace chirpscope::batch
