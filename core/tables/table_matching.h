#pragma once

#include "core/base/task.h"
#include "core/document/event.h"
#include "core/tables/recording_index.h"

#include <QHash>

#include <map>

// The one rule by which both programs match tables to recordings. A row goes to the recording that
// it names. One that names none goes to the recording that its table is named after. What that
// leaves undecided is for the caller: the window asks, and the command line warns.
namespace chirpscope {

struct EventFile;
struct TableImport;

struct TableMatch {
    /// The recordings that fit each name that rows give: none, one, or namesakes. The empty name,
    /// for rows that give none, is here only if the table is named after a recording.
    QHash<QString, RecordingIndex::Indices> byName{};

    /// A name whose folder lies beside that of the recording which it was matched to. The recording
    /// may be a copy of that one, or another site's of the same name. Empty if there is none.
    QString neighbour{};

    const RecordingIndex::Indices& of(const Event& event) const;
    QStringList warnings() const;
    /// Whether neither the row nor the name of its table says anything about its recording.
    bool leavesOpen(const Event& event) const { return !byName.contains(event.file); }
};

/// Matches the `events` of the table at the path `table`, which may be empty.
TableMatch matchTable(const std::vector<Event>& events, const QString& table,
                      const RecordingIndex& recordings);
/// The same for the events of `file`. Those of a project are matched by their recordings' paths.
TableMatch matchTable(const std::vector<Event>& events, const EventFile& file,
                      const RecordingIndex& recordings);

/// What becomes of a row that could be of several recordings, where nobody can be asked.
enum class Undecided { GoesToAll, GoesToNone };

/// The rows of one table, by their places among its events.
struct RowShares {
    /// By recording. Those with no rows are not listed.
    std::map<std::size_t, std::vector<std::size_t>> rows{};
    /// These name a recording that is not there.
    std::vector<std::size_t> stray{};
    /// These could be of several recordings.
    std::vector<std::size_t> undecided{};
    /// About both of those, and the warnings of the match.
    QStringList warnings{};

    const std::vector<std::size_t>& of(std::size_t recording) const;
};

/// The recordings of the rows that only say that nothing was found. They count as searched.
RecordingIndex::Indices silentRecordings(const TableImport& imported, const QString& table,
                                         const RecordingIndex& recordings);

/// A row that `match` leaves open could be of any of the `recordingCount` recordings.
RowShares shareRows(const std::vector<Event>& events, const TableMatch& match,
                    std::size_t recordingCount, Undecided undecided);

/// Throws Error, naming `table`, if it has rows and all are stray.
void expectOwnRows(const QString& table, const std::vector<Event>& events, const RowShares& shares);

/// Whether the extension is one that tables of events have.
bool isTableName(const QString& path);

/// The files in `folder`, and below it if `deep`, that may be tables of events, in order of name.
QStringList tablesIn(const QString& folder, bool deep = true, const Task& task = {});

/// Takes out of `tables`, which were found and not chosen one by one, those that stand back for
/// another table named after the same recording. JSON and .eaf stand back for the other formats,
/// because programs write both. A table whose folders fit the recording worse than another's do is
/// taken to be of a namesake that is not among the recordings: those are returned.
QStringList removeRivals(QStringList& tables, const RecordingIndex& recordings);

} // namespace chirpscope
