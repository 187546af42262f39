#pragma once

#include "core/batch/comparability.h"
#include "core/batch/manifest.h"
#include "core/batch/part.h"
#include "core/batch/part_file.h"
#include "core/tables/event_files.h"
#include "core/tables/plain_table.h"

namespace chirpscope::batch {

/// The parts of a batch, read one at a time from the files that hold them.
class Results {
public:
    /// One run, or one shard by itself.
    explicit Results(const PartFile& file);
    /// Throws Error unless these are all the shards of one survey, each once.
    explicit Results(const std::vector<const PartFile*>& shards);

    const Manifest& manifest() const { return manifest_; }
    const QStringList& errors() const { return errors_; }
    /// Of the recordings that were done.
    const std::vector<RecordingExtent>& recordings() const { return outline_.recordings; }

    /// How many recordings and rows were read, used and left out, and why: a line for each.
    QStringList accounts() const;
    const Comparability& comparability() const { return comparability_; }

    /// Calls `visit` for each recording that was done, in order.
    void forEach(const std::function<void(const Part&)>& visit) const;
    /// The lines of every event, in the order of the table.
    QByteArrayList linesInOrder() const;
    /// The whole table, in memory.
    TableExport table() const;
    /// The same as CSV or TSV. It holds only a few recordings' rows at a time, unless the rows of
    /// different recordings alternate, or their tables have unlike columns.
    void emitTable(TableFormat format, const Task& task, const TextSink& sink) const;

private:
    void requireSameFiles(const std::vector<const PartFile*>& shards) const;
    void survey();
    Part partAt(std::size_t index) const;
    /// The part and the row in it of each row of the table.
    static std::vector<std::pair<std::size_t, std::size_t>> orderOf(const std::vector<Part>& parts);
    /// The rows of one part under the whole table's columns.
    TableExport excerptOf(Part part) const;

    Manifest manifest_;
    /// By shard; null for one that is not here.
    std::vector<const PartFile*> files_;
    /// The numbers of the recordings that were done.
    std::vector<qint64> done_;
    QStringList errors_;
    RowAccount account_;
    Comparability comparability_;
    /// The table without its rows.
    TableExport outline_;
    std::size_t rows_ = 0;
    /// One of the recordings whose clock time is known.
    std::optional<std::size_t> clocked_;
    bool canStream_ = true;
};

} // namespace chirpscope::batch
