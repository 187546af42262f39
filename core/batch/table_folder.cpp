#include "core/batch/table_folder.h"

#include "core/base/qt/files.h"
#include "core/document/event_edits.h"
#include "core/tables/event_files.h"

#include <QFileInfo>

namespace chirpscope::batch {
namespace {

/// What is remembered of a table's first reading.
struct FirstReading {
    /// For each recording with rows there, how many are its alone.
    std::map<std::size_t, qint64> rowCounts;
    RowAccount account;
    QStringList warnings;
    QStringList notes;
    EventTable unplaced;

    FirstReading() = default;
    FirstReading(const TableFolder::Table& table, const RowShares& shares, Undecided undecided)
        : account(table.account), warnings(shares.warnings), notes(table.notes) {
        account.leaveOut(strayReason, std::ssize(shares.stray));
        for (const auto& [recording, rows] : shares.rows) {
            rowCounts[recording] = std::ranges::count_if(rows, [&](std::size_t row) {
                return !std::ranges::binary_search(shares.undecided, row);
            });
        }
        if (undecided == Undecided::GoesToNone && !shares.undecided.empty()) {
            unplaced.extraColumns = table.table.extraColumns;
            for (const std::size_t row : shares.undecided) {
                unplaced.events.push_back(table.table.events[row]);
            }
        }
    }
};

} // namespace

TableFolder::TableFolder(const QString& folder, const QString& output, const QString& codePage,
                         const RecordingIndex& recordings, Undecided undecided, Reader read,
                         const Task& task)
    : recordings_(recordings), undecided_(undecided), read_(std::move(read)),
      sourcesOf_(recordings.size()), rowCounts_(recordings.size()) {
    QStringList tables = tablesIn(folder, true, task);
    tables.removeIf([&, written = absolutePathOf(output)](const QString& table) {
        return absolutePathOf(table) == written && !recordings.ownersOf(table);
    });
    QStringList stray = removeRivals(tables, recordings);
    const bool hasOwnTables = std::ranges::any_of(
        tables, [&](const QString& table) { return recordings.ownersOf(table).has_value(); });
    for (const QString& table : std::as_const(tables)) {
        const auto own = recordings.ownersOf(table);
        // The result of an earlier run would count the events of the recordings' own tables twice.
        if (!own && hasOwnTables && QFileInfo::exists(provenancePathFor(table))) {
            stray << table;
            continue;
        }
        sources_.push_back({table, own ? own->recordings : RecordingIndex::Indices()});
    }
    std::ranges::stable_partition(sources_,
                                  [](const Source& source) { return !source.namedAfter.empty(); });

    QStringList paths;
    std::ranges::transform(sources_, std::back_inserter(paths), &Source::path);
    paths.sort();
    study_ = readStudy(paths, codePage, task.slice(0, 0.3));
    std::vector<FirstReading> readings(sources_.size());
    parallelFor(sources_.size(), task.slice(0.3, 1), [&](std::size_t n) {
        try {
            const std::shared_ptr<Shared> shared = load(sources_[n], true, task.inner());
            readings[n] = FirstReading(shared->table, shared->shares, undecided);
            for (const std::size_t silent :
                 silentRecordings(shared->table, sources_[n].path, recordings)) {
                readings[n].rowCounts.try_emplace(silent, 0);
            }
            if (readings[n].rowCounts.size() > 1) {
                sources_[n].kept = shared;
            }
        } catch (const Error&) {
            // It is left out with a warning or, if it is named after a recording, fails that one.
            readings[n] = {};
        }
    });

    StudyNotes notes;
    for (std::size_t n = 0; n < sources_.size(); ++n) {
        const Source& source = sources_[n];
        FirstReading& reading = readings[n];
        if (reading.rowCounts.empty() && reading.unplaced.events.empty() &&
            source.namedAfter.empty()) {
            stray << source.path;
            continue;
        }
        // An empty table says that its recording was searched. One whose rows are all for others
        // does not, and so does not count as a second table of the recording.
        if (reading.rowCounts.empty()) {
            for (const std::size_t recording : source.namedAfter) {
                reading.rowCounts[recording] = 0;
            }
        }
        for (const auto& [recording, count] : reading.rowCounts) {
            sourcesOf_[recording].push_back(n);
            rowCounts_[recording] += count;
        }
        account_.add(reading.account);
        notes.add(source.path, reading.notes);
        if (!reading.warnings.empty()) {
            warnings_.push_back({source.path, reading.warnings});
        }
        std::ranges::move(reading.unplaced.events, std::back_inserter(unplaced_.events));
        unplaced_.extraColumns << reading.unplaced.extraColumns;
        unplaced_.extraColumns.removeDuplicates();
    }
    if (unplaced_.events.empty() &&
        std::ranges::all_of(sourcesOf_, [](const auto& own) { return own.empty(); })) {
        throw fileError(folder, "no table in it is named after any of the recordings, or has rows "
                                "that name one.");
    }
    warnings_.push_back({folder, notes.texts()});
    if (!stray.empty()) {
        warnings_.push_back(
            {folder,
             {QString("Tables named after no recording, such as %1, are left out (%2).")
                  .arg(QFileInfo(std::ranges::min(stray)).fileName(),
                       QString::number(stray.size()))}});
    }
}

std::shared_ptr<TableFolder::Shared> TableFolder::load(const Source& source, bool isFirstReading,
                                                       const Task& task) const {
    auto shared = std::make_shared<Shared>();
    shared->table = read_(source.path, study_, isFirstReading, task);
    const std::vector<Event>& events = shared->table.table.events;
    // Nobody chose this table, so rows that nothing ties to a recording go to none.
    shared->shares = shareRows(events, matchTable(events, source.path, recordings_), 0, undecided_);
    return shared;
}

QStringList TableFolder::tablesOf(std::size_t recording) const {
    QStringList paths;
    for (const std::size_t n : sourcesOf_[recording]) {
        paths << sources_[n].path;
    }
    return paths;
}

TableFolder::Share TableFolder::eventsOf(std::size_t recording, const Task& task) const {
    QStringList named;
    for (const std::size_t n : sourcesOf_[recording]) {
        if (std::ranges::binary_search(sources_[n].namedAfter, recording)) {
            named << sources_[n].path;
        }
    }
    if (named.size() > 1) {
        throw fileError(recordings_.pathAt(recording),
                        "more than one table is named after it: " + named.join(", ") + ".");
    }
    Share share;
    for (const std::size_t n : sourcesOf_[recording]) {
        const Source& source = sources_[n];
        const std::shared_ptr<const Shared> shared =
            source.kept ? source.kept : load(source, false, task);
        const EventTable& table = shared->table.table;
        KnownEvents known(share.table.events);
        qint64 repeats = 0;
        for (const std::size_t row : shared->shares.of(recording)) {
            if (known.take(table.events[row])) {
                ++repeats;
                continue;
            }
            share.table.events.push_back(table.events[row]);
            share.places.emplace_back(source.path, shared->table.placeOf(row));
        }
        if (n == sourcesOf_[recording].front()) {
            share.table.ravenLabelColumn = table.ravenLabelColumn;
        }
        if (repeats == 0 || repeats < std::ssize(shared->shares.of(recording))) {
            share.table.extraColumns << table.extraColumns;
            share.table.extraColumns.removeDuplicates();
        }
        if (repeats > 0) {
            share.repeats += repeats;
            share.warnings << QString("Rows of %1 that repeat another table's are left out (%2).")
                                  .arg(source.path, QString::number(repeats));
        }
    }
    return share;
}

} // namespace chirpscope::batch
