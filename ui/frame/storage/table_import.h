#pragma once

#include "core/tables/event_files.h"
#include "core/tables/table_matching.h"

// The part of an import that runs on a worker: reading tables, and placing their rows.
namespace chirpscope::ui {

/// What a worker needs to know of the project to place a table's rows.
struct ImportTarget {
    /// The project's. Those that are shown are the default ones.
    RecordingsAtHand recordings{};
    /// One recording, or those of a sequence.
    RecordingIndex::Indices shown{};
    RecordingInfo shownInfo{};
    int channel = 1;
    /// If not, a doubtful table is imported by the best guess, with warnings.
    bool asks = true;
    /// Whether tables with a column of scores become candidates. Empty until the user has said.
    std::optional<bool> takesCandidates{};
    /// The tables are to be compared with the project's events, and not added to them.
    bool isToCompare = false;
    /// What the sources of rows are called if there are several tables: their folder.
    QString sourceName{};
    /// The one reading of the tables, if there are several.
    std::optional<StudyReading> study{};
    /// The events of the recordings that have any, by path.
    QHash<QString, SharedList<Event>> annotated{};
};

/// A table on its way into the project.
struct IncomingTable {
    enum class Stage {
        Unread,
        /// A person should look at `file` first, and then it is Previewed.
        InDoubt,
        Previewed,
        /// A person should choose among `choices`, and then it is Answered.
        Undecided,
        Answered,
        /// Each event has the path of its recording as `file`, or none to go along what is shown.
        Placed,
        /// The warnings say why.
        Failed,
        Skipped,
    };

    QString path{};
    /// The user chose this very file, and not its folder.
    bool isChosen = true;
    Stage stage = Stage::Unread;
    /// Only while it is in doubt.
    std::optional<EventFile> file{};
    TableImport imported{};
    TableMatch match{};
    /// Why its recording is undecided, as a sentence.
    QString question{};
    /// Empty means any recording.
    RecordingIndex::Indices choices{};
    std::size_t answer = 0;
    /// Whether the file holds anything that is not among the events.
    bool isPartial = false;
    /// If the table is all for one recording that the project lacks: its name. The events are then
    /// placed on what is shown.
    QString stranger{};
    /// The recordings in which, by its rows, nothing was found.
    RecordingIndex::Indices silent{};
    /// The classifier that wrote it, or else its name.
    QString source{};
    /// The column that seems to hold a classifier's scores, while it is not settled what they mean.
    QString scoreColumn{};
    /// How many of its events lie on one of the project's, and differ from it.
    std::size_t doubles = 0;
};
using IncomingTables = std::vector<IncomingTable>;

/// The tables that `paths` stand for: files, and folders of them. Throws Error for an empty folder.
IncomingTables listTables(const QStringList& paths, const RecordingIndex& recordings,
                          const Task& task);

/// Takes each table as far as it can go without a person. `withPreview` puts every table in doubt.
/// Only the first `count` are touched.
void advanceTables(IncomingTables& tables, std::size_t count, const ImportTarget& target,
                   bool withPreview, const Task& task);

/// The tables that lie beside the recordings among `opened`, or below its folders, and that are for
/// those of `recordings` which are `unannotated`.
QStringList tablesBeside(const QStringList& opened, const RecordingsAtHand& recordings,
                         const std::vector<bool>& unannotated, const Task& task);

} // namespace chirpscope::ui
