#include "ui/frame/storage/table_import.h"

#include "core/audio/recording.h"
#include "core/audio/recording_list.h"
#include "core/base/qt/files.h"
#include "core/document/event_edits.h"
#include "core/document/event_pairs.h"
#include "core/document/verdicts.h"
#include "core/tables/table_verdicts.h"

#include <QDir>
#include <QObject>

#include <mutex>

namespace chirpscope::ui {
namespace {

using TableStage = IncomingTable::Stage;

/// The tables beside a recording are read to see what they hold, up to these totals. The others are
/// judged by their names. A parsed table takes about ten times its size in memory.
constexpr int mostTablesReadUnasked = 200;
constexpr qint64 mostBytesReadUnasked = 8'000'000;

/// Whether the columns of a table with unknown headings could hold times at all.
bool couldHoldEvents(const EventRows& rows) {
    for (std::size_t index = 0; index < std::min<std::size_t>(rows.size(), 50); ++index) {
        const auto startsWithDigit = [](const QString& cell) {
            return !cell.isEmpty() && cell.front().isDigit();
        };
        if (std::ranges::count_if(rows[index].cells(), startsWithDigit) >= 2) {
            return true;
        }
    }
    return false;
}

/// The events, unless a person should look at the table first.
std::optional<TableImport> eventsBeyondDoubt(const EventFile& file, const Task& task) {
    const EventRows& rows = file.rows;
    if (file.project || !couldHoldEvents(rows)) {
        return file.events(task);
    }
    if (std::ranges::any_of(rows.doubts, &Doubt::needsALook) || rows.guessedCodePage) {
        return std::nullopt;
    }
    try {
        TableImport imported = file.events(task);
        const bool manyFaults = imported.rowsLeftOut > 1 &&
                                10 * imported.rowsLeftOut > std::ssize(imported.table.events);
        return manyFaults || imported.assumedScale ? std::nullopt
                                                   : std::optional(std::move(imported));
    } catch (const Error&) {
        return std::nullopt; // the preview shows why, and what to do about it
    }
}

/// With the scale that would be assumed for it, if that matters, for a person to confirm.
EventFile withAssumedScale(EventFile file, const Task& task) {
    try {
        file.recordings.scale = file.events(task).assumedScale;
    } catch (const Error&) {
        // The preview shows what is wrong with the cells, but it does not see the recordings.
        if (file.rows.columns.placesEvents() &&
            file.rows.columns.timeGuess != ColumnMap::TimeGuess::None) {
            file.rows.doubt(ColumnMap::Begin,
                            QObject::tr("The events cannot be placed with the times taken as "
                                        "seconds. Check the time columns and their unit."));
        }
    }
    return file;
}

EventFile openFor(const QString& path, const RecordingsAtHand& recordings, const Task& task) {
    EventFile file = EventFile::open(path, task);
    file.recordings = recordings;
    file.recordings.table = path;
    return file;
}

/// The sound files that lie with tables, whether or not the project has them. Any thread may ask.
class SoundsBeside {
public:
    /// The one that `table` is named after, unless it is among `recordings`. Else empty.
    QString absentOwnerOf(const QString& table, const RecordingIndex& recordings) {
        const RecordingIndex& sounds = in(QFileInfo(table).absolutePath());
        const auto own = sounds.ownersOf(table);
        if (!own || own->recordings.empty()) {
            return {};
        }
        for (const std::size_t sound : own->recordings) {
            const QFileInfo file(sounds.pathAt(sound));
            for (const std::size_t index : recordings.named(file.filePath()).recordings) {
                // With another extension, it is taken for a converted copy of the same recording.
                if (const QFileInfo known(recordings.pathAt(index));
                    known == file || foldedName(known.fileName()) != foldedName(file.fileName())) {
                    return {};
                }
            }
        }
        return sounds.pathAt(own->recordings.front());
    }

private:
    const RecordingIndex& in(const QString& folder) {
        const std::scoped_lock lock(mutex_);
        if (!folders_.contains(folder)) {
            QStringList paths = QDir(folder).entryList(recordingPatterns(), QDir::Files);
            for (QString& path : paths) {
                path.prepend(folder + '/');
            }
            folders_.emplace(folder, RecordingIndex(paths));
        }
        return folders_.at(folder);
    }

    std::mutex mutex_;
    std::map<QString, RecordingIndex> folders_;
};

/// Takes one table through its stages.
class TablePlacer {
public:
    TablePlacer(IncomingTable& table, const ImportTarget& target, SoundsBeside& sounds,
                bool isAlone)
        : table_(table), events_(table.imported.table.events), target_(target),
          recordings_(*target.recordings.index), sounds_(sounds), isAlone_(isAlone) {}

    void advance(bool withPreview, const Task& task) {
        if (table_.stage == TableStage::Unread) {
            read(withPreview, task);
        } else if (table_.stage == TableStage::Previewed) {
            take(*table_.file, table_.file->events(task));
            table_.file.reset();
        }
        if (table_.stage == TableStage::Answered) {
            place(task);
        }
        if (table_.stage == TableStage::Placed && !table_.scoreColumn.isEmpty() &&
            target_.takesCandidates) {
            const QString column = std::exchange(table_.scoreColumn, {});
            if (*target_.takesCandidates) {
                takeAsCandidates(table_.imported, column, table_.source);
                table_.doubles = 0;
            }
        }
    }

private:
    struct Home {
        QString path;
        std::optional<RecordingInfo> info;
    };

    void read(bool withPreview, const Task& task) {
        EventFile file = openFor(table_.path, target_.recordings, task.slice(0, 0.5));
        if (target_.study) {
            file.join(*target_.study);
        }
        for (Doubt& doubt : file.rows.doubts) {
            if (!doubt.advice.isEmpty()) {
                doubt.advice = QObject::tr("To read it otherwise, undo this, and import it with "
                                           "“Let me check the columns first”.");
            }
        }
        file.withVerdicts = true;
        file.sourceName = target_.sourceName;
        const Task rest = task.slice(0.5, 1);
        // A folder may also hold tables of other things, such as a list of sites.
        const bool isLikely = table_.isChosen || file.rows.columns.placesEvents() ||
                              recordings_.ownersOf(table_.path);
        std::optional<TableImport> imported;
        if (!withPreview || file.rows.size() == 0) {
            imported = target_.asks && isLikely ? eventsBeyondDoubt(file, rest) : file.events(rest);
        }
        if (imported) {
            take(file, std::move(*imported));
        } else {
            table_.file = withAssumedScale(std::move(file), rest);
            table_.stage = TableStage::InDoubt;
        }
    }

    void take(const EventFile& file, TableImport imported) {
        table_.imported = std::move(imported);
        table_.source = file.source();
        if (target_.isToCompare) {
            const Thresholds thresholds =
                file.project ? file.project->project.thresholds : Thresholds();
            table_.imported.removeIf([&](const Event& event) {
                return event.status == Status::Rejected || thresholds.hides(event);
            });
        } else if (!file.project && !table_.imported.table.extraColumns.contains(candidateColumn)) {
            table_.scoreColumn = likelyScoreColumn(table_.imported.table);
        }
        table_.match = matchTable(events_, file, recordings_);
        table_.imported.warnings << table_.match.warnings();
        table_.silent = silentRecordings(table_.imported, table_.path, recordings_);
        table_.answer = target_.shown.front();
        findQuestion();
        table_.stage = table_.question.isEmpty() ? TableStage::Answered : TableStage::Undecided;
        if (table_.stage == TableStage::Undecided && !target_.asks) {
            table_.imported.warnings << table_.question;
            table_.stage = table_.isChosen ? TableStage::Answered : TableStage::Skipped;
        }
    }

    void findQuestion() {
        TableMatch& match = table_.match;
        if (std::ranges::any_of(events_, &QString::isEmpty, &Event::file)) {
            const QString absent = sounds_.absentOwnerOf(table_.path, recordings_);
            const bool isNamed = match.byName.contains({});
            const RecordingIndex::Indices own = match.byName.value({});
            if (!absent.isEmpty() || (isNamed && own.empty())) {
                table_.question =
                    QObject::tr("It is named after %1, which is not in the project.")
                        .arg(absent.isEmpty() ? QObject::tr("a recording of its own folder")
                                              : QDir::toNativeSeparators(absent));
                table_.answer = own.empty() ? table_.answer : own.front();
                match.byName.remove({});
                return;
            }
            if (!isNamed && (target_.shown.size() < recordings_.size() || !table_.isChosen)) {
                table_.question =
                    QObject::tr("Its rows name no recording, and it is not named after one.");
                return;
            }
        }
        const auto undecided = std::ranges::find_if(
            events_, [&](const Event& event) { return match.of(event).size() > 1; });
        if (undecided != events_.end()) {
            table_.choices = match.of(*undecided);
            table_.question =
                QObject::tr("Several recordings are called %1.")
                    .arg(QFileInfo(recordings_.pathAt(table_.choices.front())).fileName());
        }
    }

    /// Of namesakes, the one that was chosen, or else the one in its folder.
    std::optional<std::size_t> ownerOf(const Event& event) const {
        if (table_.match.leavesOpen(event)) {
            return table_.answer;
        }
        RecordingIndex::Indices owners = table_.match.of(event);
        if (owners.size() > 1 && std::ranges::binary_search(owners, table_.answer)) {
            return table_.answer;
        }
        if (owners.size() > 1) {
            std::erase_if(owners, [&](std::size_t index) {
                return QFileInfo(recordings_.pathAt(index)).path() !=
                       QFileInfo(recordings_.pathAt(table_.answer)).path();
            });
        }
        return owners.size() == 1 ? std::optional(owners.front()) : std::nullopt;
    }

    /// Rows that name no recording, and are for the first of a sequence, may run on along it.
    Home homeAt(std::size_t index, bool isNamed) const {
        if (index == target_.shown.front() && target_.shown.size() > 1 && !isNamed) {
            return {{}, target_.shownInfo};
        }
        const QString& path = recordings_.pathAt(index);
        if (target_.shown == RecordingIndex::Indices{index}) {
            return {path, target_.shownInfo};
        }
        try {
            return {path, probeRecording(path, target_.recordings.timeExpansions.value(
                                                   static_cast<qsizetype>(index)))};
        } catch (const Error&) {
            return {path, std::nullopt}; // the list of files says so
        }
    }

    void place(const Task& task) {
        TableImport& imported = table_.imported;
        QHash<QString, Home> homes;
        QSet<QString> strangers;
        for (const Event& event : events_) {
            if (homes.contains(event.file) || strangers.contains(event.file)) {
                continue;
            }
            task.checkpoint();
            if (const auto owner = ownerOf(event)) {
                homes.insert(event.file, homeAt(*owner, !event.file.isEmpty()));
            } else {
                strangers << event.file;
            }
        }
        const std::size_t all = events_.size();
        if (isAlone_ && homes.empty() && strangers.size() == 1 && table_.choices.empty()) {
            table_.stranger = *strangers.cbegin(); // perhaps it was only renamed
            homes.insert(table_.stranger, homeAt(target_.shown.front(), false));
        } else if (const std::size_t others = imported.removeIf(
                       [&](const Event& event) { return strangers.contains(event.file); });
                   others > 0) {
            imported.warnings
                << QObject::tr("Rows that name other recordings, such as %1, are left out (%2 "
                               "of %3). To import them, add their recordings to the project "
                               "first.")
                       .arg(std::ranges::min(strangers), QString::number(others),
                            QString::number(all));
        }
        table_.isPartial = !table_.stranger.isEmpty() || reportsLoss(imported.warnings);
        moveTo(homes);
        countDoubles(task);
        table_.match = {};
        table_.stage = TableStage::Placed;
    }

    void countDoubles(const Task& task) {
        if (target_.isToCompare || !target_.asks || table_.imported.table.carriesReview) {
            return;
        }
        QHash<QString, std::vector<Event>> byPath;
        for (const Event& event : events_) {
            if (!isProposal(event) && event.status == Status::Confirmed &&
                target_.annotated.contains(event.file)) {
                byPath[event.file].push_back(event);
            }
        }
        for (auto own = byPath.cbegin(); own != byPath.cend(); ++own) {
            const std::vector<Event>& mine = target_.annotated.constFind(own.key())->items();
            for (const EventPair& pair : pairEvents(mine, *own, usualMinOverlap, task)) {
                const bool isNew =
                    KnownEvents::keyOf(mine[pair.a]) != KnownEvents::keyOf((*own)[pair.b]);
                table_.doubles += isNew && !mine[pair.a].isCandidate() ? 1 : 0;
            }
        }
    }

    void moveTo(QHash<QString, Home>& homes) {
        constexpr qsizetype mostMisfits = 1000;
        TableImport& imported = table_.imported;
        qsizetype misfits = 0;
        for (std::size_t row = 0; row < events_.size(); ++row) {
            Event& event = events_[row];
            const Home& home = homes[event.file];
            event.file = home.path;
            if (!home.info) {
                continue;
            }
            if (!imported.table.hasChannels && target_.channel <= home.info->channels) {
                event.channel = target_.channel;
            }
            const QString misfit =
                misfitOf(event, {{0, home.info->duration()}, {0, home.info->sampleRate / 2}},
                         home.info->channels);
            if (!misfit.isEmpty() && ++misfits <= mostMisfits) {
                imported.warnings << imported.placeOf(row) + ' ' + misfit;
            }
        }
        if (misfits > mostMisfits) {
            imported.warnings << QObject::tr("%1 more events do not fit their recordings.")
                                     .arg(misfits - mostMisfits);
        }
    }

    IncomingTable& table_;
    std::vector<Event>& events_;
    const ImportTarget& target_;
    const RecordingIndex& recordings_;
    SoundsBeside& sounds_;
    bool isAlone_;
};

/// The recordings that the table at `path` has rows for, as far as it can be read unaided. There
/// are none for a table of events with no rows, and no result for any other kind of file.
std::optional<RecordingIndex::Indices>
recordingsWithRowsIn(const QString& path, const RecordingsAtHand& recordings, const Task& task) {
    try {
        const EventFile file = openFor(path, recordings, task);
        if (!file.project && !file.rows.columns.placesEvents() && couldHoldEvents(file.rows)) {
            return recordings.index->recordingsOwning(path);
        }
        const std::vector<Event> events = file.events(task).table.events;
        RecordingIndex::Indices indices;
        const TableMatch match = matchTable(events, file, *recordings.index);
        for (const auto& share : shareRows(events, match, 0, Undecided::GoesToAll).rows) {
            indices.push_back(share.first);
        }
        return indices.empty() && !events.empty() ? std::nullopt : std::optional(indices);
    } catch (const Error&) {
        return std::nullopt;
    }
}

} // namespace

IncomingTables listTables(const QStringList& paths, const RecordingIndex& recordings,
                          const Task& task) {
    IncomingTables tables;
    for (const QString& path : paths) {
        if (!QFileInfo(path).isDir()) {
            tables.push_back({.path = path});
            continue;
        }
        QStringList found = tablesIn(path, true, task);
        if (found.empty()) {
            throw fileError(path, QObject::tr("there are no tables in this folder."));
        }
        for (const QString& rival : removeRivals(found, recordings)) {
            tables.push_back({.path = rival, .isChosen = false, .stage = TableStage::Skipped});
            tables.back().imported.warnings
                << QObject::tr("Another table's folder fits the recording of this name better.");
        }
        // Where a table of the whole study repeats those of the recordings, theirs count.
        std::ranges::stable_partition(
            found, [&](const QString& table) { return recordings.ownersOf(table).has_value(); });
        for (const QString& table : std::as_const(found)) {
            tables.push_back({.path = table, .isChosen = false});
        }
    }
    return tables;
}

void advanceTables(IncomingTables& tables, std::size_t count, const ImportTarget& target,
                   bool withPreview, const Task& task) {
    SoundsBeside sounds;
    const bool isAlone = tables.size() == 1;
    parallelFor(std::min(count, tables.size()), isAlone ? Task() : task, [&](std::size_t n) {
        try {
            TablePlacer(tables[n], target, sounds, isAlone)
                .advance(withPreview, isAlone ? task : task.inner());
        } catch (const Error& error) {
            if (isAlone) {
                throw;
            }
            tables[n] = {.path = tables[n].path, .stage = TableStage::Failed};
            tables[n].imported.warnings << error.what();
        }
    });
}

QStringList tablesBeside(const QStringList& opened, const RecordingsAtHand& recordings,
                         const std::vector<bool>& unannotated, const Task& task) {
    const RecordingIndex& index = *recordings.index;
    QSet<std::pair<QString, bool>> folders;
    for (const QString& path : opened) {
        const QFileInfo file(absolutePathOf(path));
        folders.insert({file.isDir() ? file.filePath() : file.path(), file.isDir()});
    }
    QStringList tables;
    for (const auto& [folder, deep] : std::as_const(folders)) {
        tables << tablesIn(folder, deep, task);
    }
    tables.sort();
    tables.removeDuplicates();
    removeRivals(tables, index);
    SoundsBeside sounds;
    int tablesLeft = mostTablesReadUnasked;
    qint64 bytesLeft = mostBytesReadUnasked;
    QStringList offered;
    bool holdsEvents = false;
    for (const QString& table : std::as_const(tables)) {
        task.checkpoint();
        if (!sounds.absentOwnerOf(table, index).isEmpty()) {
            continue;
        }
        const qint64 bytes = QFileInfo(table).size();
        const bool isRead = tablesLeft > 0 && bytes <= bytesLeft;
        if (isRead) {
            --tablesLeft;
            bytesLeft -= bytes;
        }
        const auto withRows =
            isRead ? recordingsWithRowsIn(table, recordings, task) : index.recordingsOwning(table);
        // An empty table goes with the others, since it says that its recording was searched.
        const bool isEmpty = isRead && withRows && withRows->empty();
        const RecordingIndex::Indices owners =
            isEmpty ? index.recordingsOwning(table) : withRows.value_or(RecordingIndex::Indices());
        if (std::ranges::any_of(owners, [&](std::size_t owner) { return unannotated[owner]; })) {
            offered << table;
            holdsEvents = holdsEvents || !isEmpty;
        }
    }
    return holdsEvents ? offered : QStringList();
}

} // namespace chirpscope::ui
