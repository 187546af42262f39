#pragma once

#include "ui/frame/storage/table_import.h"

#include <QSet>

namespace chirpscope::ui {

/// Gathers which recordings the tables of one import speak for, and what was looked for in them.
class TableSearches {
public:
    /// `paths` are the project's, and `shown` the indices of the recordings that are shown.
    TableSearches(QStringList paths, std::vector<std::size_t> shown);

    /// `table` has been placed, and still has its events.
    void add(const IncomingTable& table);
    void noteIn(Project& project) const;

private:
    struct OfSource {
        std::vector<std::size_t> recordings{};
        /// Empty unless the source is a classifier.
        QSet<QString> labels{};
    };

    std::vector<std::size_t> recordingsOf(const IncomingTable& table);

    QStringList paths_;
    QHash<QString, std::size_t> indices_;
    std::vector<std::size_t> shown_;
    /// Made for the first empty table.
    std::optional<RecordingIndex> byName_;
    QMap<QString, OfSource> sources_;
};

} // namespace chirpscope::ui
