#pragma once

#include "core/batch/row_account.h"
#include "core/tables/study_reading.h"
#include "core/tables/table_matching.h"
#include "core/tables/table_reader.h"

#include <functional>
#include <memory>

namespace chirpscope::batch {

/// Why a stray row is left out, for a RowAccount.
inline constexpr const char* strayReason = "of other recordings";

/// A folder of tables, matched to recordings. Each table is read once for what its columns mean,
/// and once to learn where its rows go. One that serves a single recording is then let go, and read
/// again when that recording's turn comes, so that memory does not grow with a survey of such
/// tables.
class TableFolder {
public:
    struct Table : TableImport {
        RowAccount account{};
    };
    /// Reads a table as one of `study`, fitted to the recordings, on any thread. It gives the
    /// table's own warnings at the first reading.
    using Reader = std::function<Table(const QString& path, const StudyReading& study,
                                       bool isFirstReading, const Task& task)>;
    struct Warning {
        QString file;
        QStringList texts;
    };

    /// `output` is passed over if it lies in the folder and is named after no recording. Throws
    /// Error if no table is for any of the recordings, which must outlive this.
    TableFolder(const QString& folder, const QString& output, const QString& codePage,
                const RecordingIndex& recordings, Undecided undecided, Reader read,
                const Task& task);

    /// About how the tables are read, and about rows and tables that went to no recording or could
    /// be of several.
    const std::vector<Warning>& warnings() const { return warnings_; }
    const RowAccount& account() const { return account_; }
    /// With Undecided::GoesToNone: the rows that could be of several recordings.
    const EventTable& unplaced() const { return unplaced_; }
    /// Those that are named after the recording, then the others that have rows for it.
    QStringList tablesOf(std::size_t recording) const;
    /// How many rows are the recording's alone.
    qint64 rowCountOf(std::size_t recording) const { return rowCounts_[recording]; }

    struct Share {
        EventTable table{};
        /// For each event, its table and its place there.
        std::vector<std::pair<QString, QString>> places{};
        /// Rows left out because an earlier table has the same events, and a warning of them.
        qint64 repeats = 0;
        QStringList warnings{};
    };
    /// Throws Error if a table named after the recording cannot be read, or if there are two.
    Share eventsOf(std::size_t recording, const Task& task) const;

private:
    struct Shared {
        Table table;
        RowShares shares;
    };
    struct Source {
        QString path{};
        RecordingIndex::Indices namedAfter{};
        /// Null for a table that is to be read again.
        std::shared_ptr<const Shared> kept{};
    };

    std::shared_ptr<Shared> load(const Source& source, bool isFirstReading, const Task& task) const;

    const RecordingIndex& recordings_;
    Undecided undecided_;
    Reader read_;
    StudyReading study_;
    std::vector<Source> sources_;
    /// For each recording, places in `sources_`.
    std::vector<std::vector<std::size_t>> sourcesOf_;
    std::vector<qint64> rowCounts_;
    std::vector<Warning> warnings_;
    RowAccount account_;
    EventTable unplaced_;
};

} // namespace chirpscope::batch
