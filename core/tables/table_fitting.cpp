#include "core/tables/table_fitting.h"

#include "core/audio/recording_list.h"
#include "core/base/number_text.h"
#include "core/tables/box_guesses.h"
#include "core/tables/column_guesses.h"
#include "core/tables/number_cells.h"
#include "core/tables/table_limits.h"
#include "core/tables/table_matching.h"

#include <QFileInfo>
#include <QRegularExpression>
#include <QSet>

#include <cmath>
#include <map>
#include <numeric>
#include <utility>

namespace chirpscope {
namespace {

/// Tables round their times by less than this.
constexpr double roundingSeconds = 2e-3;

Interval tidiedTimes(Interval time) {
    return {toNanoseconds(time.low), toNanoseconds(time.high)};
}

/// DeepSqueak names its file of detections after the recording, and adds the time of the run.
QString recordingNamedBy(QString cell) {
    static const QRegularExpression run(R"(( \d{4}-\d\d-\d\d +\d\d?_\d\d [AP]M)?\.mat$)");
    return cell.endsWith(".mat") ? cell.remove(run) : cell;
}

class TableFitter {
public:
    TableFitter(TableImport& imported, const EventRows& rows, const RecordingsAtHand& recordings,
                const Task& task)
        : imported_(imported), events_(imported.table.events), rows_(rows), recordings_(recordings),
          paths_(recordings.paths), task_(task),
          index_(recordings.index ? recordings.index : std::make_shared<RecordingIndex>(paths_)),
          namedAfter_(index_->recordingsOwning(recordings.table)) {}

    void run() {
        findOwners();
        if (!paths_.empty()) {
            findFileColumn();
            tellNamesakesApart();
            findOwners(true);
        }
        if (rows_.columns.isByClock()) {
            placeByClock();
            return;
        }
        if (rows_.columns[ColumnMap::Begin].inSamples) {
            turnSamplesIntoSeconds();
            return;
        }
        refuseImpossibleGuess();
        if (rows_.columns.has(ColumnMap::View) && !rows_.columns.has(ColumnMap::Offset)) {
            splitJoinedTimes();
        }
        undoTimeExpansion();
    }

private:
    using Indices = std::vector<std::size_t>;

    /// Until other cells have had their say, the folder of a table that is not named after one
    /// recording does not decide among namesakes.
    void findOwners(bool isFinal = false) {
        const bool heedsTable = isFinal || namedAfter_.size() == 1;
        owners_ = matchTable(events_, heedsTable ? recordings_.table : QString(), *index_).byName;
        if (owners_.contains({}) ||
            std::ranges::none_of(events_, &QString::isEmpty, &Event::file)) {
            return;
        }
        Indices& defaults = owners_[QString()];
        for (const QString& path : recordings_.defaultPaths) {
            std::ranges::copy(index_->named(path).recordings, std::back_inserter(defaults));
        }
        if (recordings_.defaultPaths.empty()) {
            defaults.resize(index_->size());
            std::iota(defaults.begin(), defaults.end(), 0);
        }
    }

    const QString& pathAt(std::size_t index) const { return paths_[static_cast<qsizetype>(index)]; }

    std::optional<double> chosenExpansion(std::size_t index) const {
        return recordings_.timeExpansions.value(static_cast<qsizetype>(index),
                                                recordings_.commonExpansion);
    }

    /// Null for one that cannot be read, which is said when it is opened.
    const RecordingInfo* infoAt(std::size_t index) {
        if (!infos_.contains(index)) {
            task_.checkpoint();
            try {
                infos_[index] = probeRecording(pathAt(index), chosenExpansion(index));
                infos_[index]->metadata.clear();
            } catch (const Error&) {
                infos_[index].reset();
            }
        }
        return infos_[index] ? &*infos_[index] : nullptr;
    }

    void findFileColumn() {
        const bool isGuessed = rows_.guessedFileColumn >= 0 &&
                               rows_.guessedFileColumn == rows_.columns[ColumnMap::File].index;
        const auto isPlaced = [&](const Event& event) {
            return !event.file.isEmpty() && (!isGuessed || !owners_[event.file].empty());
        };
        if (std::ranges::any_of(events_, isPlaced)) {
            return;
        }
        const QStringList& columns = imported_.table.extraColumns;
        const auto column = std::ranges::find_if(
            columns, [&](const QString& heading) { return namesRecordings(heading); });
        if (column != columns.end()) {
            imported_.note("By its cells, \"" + *column + "\" is taken to name the recordings.");
        } else if (!isGuessed || speaksOfRecordings(rows_.headings[rows_.guessedFileColumn])) {
            return;
        } else if (rows_.namesPlaces() && !events_.empty()) {
            imported_.warnings << "No recording is named after a row's place and time, such as " +
                                      events_.front().file +
                                      ", so the rows are taken to name no recording.";
        }
        for (Event& event : events_) {
            event.file =
                column != columns.end() ? recordingNamedBy(event.extras.value(*column)) : QString();
        }
        findOwners();
    }

    /// A short word or a number can be a recording's name by chance.
    bool namesRecordings(const QString& heading) const {
        constexpr qsizetype telling = 6;
        const std::size_t stride = 1 + events_.size() / 2000;
        std::size_t tried = 0;
        std::size_t filled = 0;
        std::size_t matched = 0;
        bool isTelling = false;
        bool hasWords = false;
        for (std::size_t row = 0; row < events_.size(); row += stride, ++tried) {
            const QString cell = recordingNamedBy(events_[row].extras.value(heading));
            const QString name =
                cell.mid(std::max(cell.lastIndexOf('/'), cell.lastIndexOf('\\')) + 1);
            filled += cell.isEmpty() ? 0 : 1;
            if (index_->hasName(name)) {
                ++matched;
                isTelling = isTelling || name.size() >= telling || namesASoundFile(name);
                hasWords = hasWords || !parseNumber(name.toStdString());
            }
        }
        return matched > 0 && 10 * filled >= 9 * tried &&
               (isTelling || speaksOfRecordings(heading) ||
                (hasWords && matched == filled && paths_.size() > 1 && namedAfter_.empty()));
    }

    /// Any other cell of a row may hold the whole path, or the folder.
    void tellNamesakesApart() {
        QHash<std::pair<QString, QString>, QString> known;
        for (Event& event : events_) {
            if (event.file.isEmpty() || owners_[event.file].size() < 2) {
                continue;
            }
            task_.checkpoint();
            for (const QString& cell : std::as_const(event.extras)) {
                const std::pair key{event.file, cell};
                if (!known.contains(key)) {
                    known.insert(key, cell.contains('.') && parseNumber(cell.toStdString())
                                          ? QString()
                                          : exactName(event.file, cell));
                }
                if (const QString name = known[key]; !name.isEmpty()) {
                    if (imported_.fileStarts.contains(event.file)) {
                        imported_.fileStarts.insert(name, imported_.fileStarts.value(event.file));
                    }
                    event.file = name;
                    break;
                }
            }
        }
    }

    /// What `cell` makes of `file`, if that fits one of its namesakes alone. Else empty.
    QString exactName(const QString& file, const QString& cell) {
        const Indices& namesakes = owners_[file];
        const bool isPath = fileMatch(cell, pathAt(namesakes.front())) > 0;
        const QString name =
            isPath ? cell : cell + (cell.endsWith('/') || cell.endsWith('\\') ? "" : "/") + file;
        return index_->named(name).recordings.size() == 1 ? name : QString();
    }

    /// Empty if the rows that name `file` have no recording that can be read, or several that
    /// differ in their sample rate.
    std::optional<double> sampleRateOf(const QString& file) {
        std::optional<double> rate;
        for (const std::size_t index : owners_[file]) {
            const RecordingInfo* info = infoAt(index);
            if (info == nullptr || rate.value_or(info->sampleRate) != info->sampleRate) {
                return std::nullopt;
            }
            rate = info->sampleRate;
        }
        return rate;
    }

    void turnSamplesIntoSeconds() {
        if (paths_.empty()) {
            throw Error("its times are in samples, so their recordings are needed for the sample "
                        "rate. Give those too (--audio).");
        }
        QHash<QString, std::optional<double>> rates;
        QString unknown;
        for (Event& event : events_) {
            if (!rates.contains(event.file)) {
                rates.insert(event.file, sampleRateOf(event.file));
            }
            if (const std::optional<double> rate = rates[event.file]) {
                event.time = {event.time.low / *rate, event.time.high / *rate};
            } else {
                unknown = event.file;
            }
        }
        const std::size_t all = events_.size();
        const auto lost =
            imported_.removeIf([&](const Event& event) { return !rates[event.file]; });
        const QString cause = "its times are in samples, and no one sample rate is known for " +
                              (unknown.isEmpty() ? "rows that name no recording" : unknown);
        if (lost > 0 && lost == all) {
            throw Error(cause.toStdString() + ".");
        }
        if (lost > 0) {
            imported_.rowsLeftOut += static_cast<qsizetype>(lost);
            imported_.warnings << QString("Rows are left out (%1 of %2), because %3.")
                                      .arg(QString::number(lost), QString::number(all), cause);
        }
    }

    /// Throws Error if the times rest on a guess, and most events then miss their recordings by
    /// far.
    void refuseImpossibleGuess() {
        constexpr double farLonger = 2;
        constexpr double farLater = 10;
        constexpr std::size_t fewestTelling = 5;
        const ColumnMap::TimeGuess guess = rows_.columns.timeGuess;
        const std::size_t sampled =
            guess == ColumnMap::TimeGuess::None ? 0 : std::min(events_.size(), sampledRows);
        std::size_t tried = 0;
        std::size_t tooLong = 0;
        std::size_t tooLate = 0;
        QString example;
        for (std::size_t row = 0; row < sampled; ++row) {
            const Interval time = events_[row].time;
            const Indices& owners = owners_[events_[row].file];
            const RecordingInfo* info = owners.size() == 1 ? infoAt(owners.front()) : nullptr;
            if (info == nullptr) {
                continue;
            }
            // The table may be in the slowed time of a time-expanded recording.
            const double length = info->duration() * info->timeExpansion;
            const bool isLong = time.size() > farLonger * length &&
                                (guess == ColumnMap::TimeGuess::Columns || time.low > length);
            const bool isLate = time.low > farLater * length;
            ++tried;
            tooLong += isLong ? 1 : 0;
            tooLate += isLong || isLate ? 1 : 0;
            if ((isLong || isLate) && example.isEmpty()) {
                example = QString::fromStdString(
                    "from " + exactText(time.low) + " to " + exactText(time.high) +
                    " s in a recording that lasts " + durationText(info->duration(), 6));
            }
        }
        if (2 * (tried < fewestTelling ? tooLong : tooLate) > tried) {
            const auto heading = [&](ColumnMap::Role role) {
                return rows_.headings[rows_.columns[role].index];
            };
            const bool hasEnd = rows_.columns.has(ColumnMap::End);
            throw Error(
                QString(R"("%1" and "%2" cannot be times in seconds, since an event would run %3. )"
                        "Name the time columns and their unit, as in --column \"begin_ms=%1\" "
                        "\"%4_ms=%2\". "
                        "The unit can be s, ms or samples.")
                    .arg(heading(ColumnMap::Begin),
                         heading(hasEnd ? ColumnMap::End : ColumnMap::Duration), example,
                         hasEnd ? "end" : "duration")
                    .toStdString());
        }
    }

    void placeByClock() {
        if (paths_.empty()) {
            throw Error("its events are given by clock time, so their recordings are needed to "
                        "place them. Give those too (--audio).");
        }
        const QString heading = rows_.headings[rows_.columns.clockBegin].trimmed();
        QHash<QString, std::vector<std::pair<std::size_t, ClockTime>>> starts;
        // A table that is named after the first of a night's recordings may run on into the others.
        std::optional<std::vector<std::pair<std::size_t, ClockTime>>> neighbours;
        const auto placeNearby = [&](Event& event, const ClockTime& clock) {
            if (!event.file.isEmpty() || namedAfter_.size() != 1) {
                return false;
            }
            if (!neighbours) {
                neighbours = startsOf(inFolderOf(namedAfter_.front()));
            }
            return place(event, clock, *neighbours);
        };
        QStringList faults;
        for (std::size_t row = 0; row < events_.size(); ++row) {
            Event& event = events_[row];
            if (!starts.contains(event.file)) {
                starts.insert(event.file, startsOf(owners_[event.file]));
            }
            const auto clock = clockTimeIn(event.extras.value(heading));
            const bool isStray = owners_[event.file].empty(); // reported as that of any table is
            if (!isStray && !(clock && (place(event, *clock, starts[event.file]) ||
                                        placeNearby(event, *clock)))) {
                faults << imported_.placeOf(row) +
                              " is left out: no recording is known to cover its clock time.";
                event.channel = 0;
            }
        }
        if (!faults.empty() && faults.size() == std::ssize(events_)) {
            throw Error("no row can be used. " + faults.front().toStdString());
        }
        imported_.removeIf([](const Event& event) { return event.channel == 0; });
        imported_.rowsLeftOut += faults.size();
        imported_.warnings << faults.mid(0, mostRowWarnings);
    }

    Indices inFolderOf(std::size_t recording) const {
        const QString folder = QFileInfo(pathAt(recording)).path();
        Indices indices;
        for (std::size_t index = 0; index < index_->size(); ++index) {
            if (QFileInfo(pathAt(index)).path() == folder) {
                indices.push_back(index);
            }
        }
        return indices;
    }

    std::vector<std::pair<std::size_t, ClockTime>> startsOf(const Indices& indices) {
        std::vector<std::pair<std::size_t, ClockTime>> starts;
        for (const std::size_t index : indices) {
            const RecordingInfo* info = infoAt(index);
            if (const auto start =
                    ClockTime::parse(info != nullptr ? info->startTime : QString())) {
                starts.emplace_back(index, *start);
            }
        }
        return starts;
    }

    bool place(Event& event, const ClockTime& clock,
               const std::vector<std::pair<std::size_t, ClockTime>>& starts) {
        int found = 0;
        const Interval time = event.time;
        for (const auto& [index, start] : starts) {
            const RecordingInfo& info = *infoAt(index);
            const double elapsed = start.secondsUntil(clock);
            double second = elapsed;
            for (const Pause& pause : info.pauses) {
                const bool isAfter = elapsed - pause.secondsSoFar >=
                                     static_cast<double>(pause.frame) / info.sampleRate;
                second = isAfter ? elapsed - pause.secondsSoFar : second;
            }
            if (second >= 0 && second < info.duration() &&
                std::abs(info.secondsOnClock(second) - elapsed) < roundingSeconds && ++found == 1) {
                event.time = tidiedTimes(time.shifted(second));
                event.file = pathAt(index);
            }
        }
        if (found > 1 && !std::exchange(toldOfOverlap_, true)) {
            imported_.warnings << "Several recordings cover the clock time of some rows, such as " +
                                      clock.text() + ". Each goes to the first of them.";
        }
        return found > 0;
    }

    using FileLengths = std::vector<std::pair<QString, double>>;

    /// Raven's times run along the joined files. With no offsets, the files' lengths place them: as
    /// the table states them, or those of the recordings in their own order or in the table's.
    void splitJoinedTimes() {
        const QStringList& columns = imported_.table.extraColumns;
        const auto durations = std::ranges::find_if(columns, [](const QString& heading) {
            return plainHeading(heading).startsWith("fileduration");
        });
        FileLengths stated;
        QSet<QString> seen;
        for (const Event& event : events_) {
            if (!event.file.isEmpty() && !seen.contains(event.file)) {
                seen << event.file;
                stated.emplace_back(event.file, durations == columns.end()
                                                    ? 0
                                                    : event.extras.value(*durations).toDouble());
            }
        }
        if (stated.empty() || (stated.size() == 1 && paths_.size() < 2)) {
            return;
        }
        FileLengths inTableOrder;
        QHash<std::size_t, QString> names;
        for (const auto& entry : stated) {
            const Indices& owners = owners_[entry.first];
            const RecordingInfo* info = owners.size() == 1 ? infoAt(owners.front()) : nullptr;
            inTableOrder.emplace_back(entry.first, info != nullptr ? info->duration() : 0);
            names.insert(owners.empty() ? paths_.size() : owners.front(), entry.first);
        }
        if (fitsAsItStands(inTableOrder) || fitsAsItStands(stated) || splitBy(stated) ||
            splitBy(inTableOrder)) {
            return;
        }
        FileLengths inGivenOrder;
        for (std::size_t index = 0; std::cmp_less(index, paths_.size()); ++index) {
            const RecordingInfo* info = infoAt(index);
            inGivenOrder.emplace_back(names.value(index), info != nullptr ? info->duration() : 0);
        }
        if (!splitBy(inGivenOrder) && stated.size() > 1) {
            imported_.warnings << "The table covers several files but has no \"File Offset (s)\" "
                                  "column, so its times are taken as they stand, from the start of "
                                  "each file.";
        }
    }

    bool beginsWithin(const QHash<QString, Interval>& files) const {
        return std::ranges::all_of(events_, [&](const Event& event) {
            const Interval file = files.value(event.file);
            return event.time.low >= file.low - roundingSeconds && event.time.low < file.high;
        });
    }

    bool fitsAsItStands(const FileLengths& lengths) const {
        QHash<QString, Interval> files;
        for (const auto& [name, length] : lengths) {
            files.insert(name, {0, length});
        }
        return beginsWithin(files);
    }

    /// Only if every row then begins within its file.
    bool splitBy(const FileLengths& lengths) {
        QHash<QString, Interval> files;
        double elapsed = 0;
        for (const auto& [name, length] : lengths) {
            files.insert(name, {elapsed, elapsed + length});
            elapsed += length;
        }
        if (!std::isfinite(elapsed) || !beginsWithin(files)) {
            return false;
        }
        for (Event& event : events_) {
            const double start = files[event.file].low;
            event.time = tidiedTimes(event.time.shifted(-std::min(start, event.time.low)));
            imported_.fileStarts.insert(event.file, start);
        }
        imported_.warnings
            << "The table has no \"File Offset (s)\" column. Its times run along the "
               "joined files, and are placed by the files' lengths.";
        return true;
    }

    /// The recording of the rows that name `file`, if it is time-expanded. Only a WAV file can say
    /// so itself. Of several, all must have the same factor.
    const RecordingInfo* expandedOwner(const QString& file) {
        const RecordingInfo* found = nullptr;
        for (const std::size_t index : owners_[file]) {
            const bool couldBe = chosenExpansion(index) || !namesASoundFile(pathAt(index)) ||
                                 pathAt(index).endsWith(".wav", Qt::CaseInsensitive);
            const RecordingInfo* info = couldBe ? infoAt(index) : nullptr;
            if (info == nullptr || info->timeExpansion == 1 ||
                (found != nullptr && found->timeExpansion != info->timeExpansion)) {
                return nullptr;
            }
            found = info;
        }
        return found;
    }

    void undoTimeExpansion() {
        const TableScale scale = recordings_.scale.value_or(rows_.scale);
        if (scale == TableScale::Real || paths_.empty()) {
            return;
        }
        QHash<QString, const RecordingInfo*> expanded;
        double factor = 1;
        bool tooLong = false;
        bool tooHigh = false;
        bool hasBand = false;
        for (const Event& event : events_) {
            if (!expanded.contains(event.file)) {
                expanded.insert(event.file, expandedOwner(event.file));
            }
            if (const RecordingInfo* info = expanded[event.file]) {
                factor = info->timeExpansion;
                tooLong = tooLong || event.time.low > info->duration();
                tooHigh = tooHigh || event.highHz.value_or(0) > info->sampleRate / factor / 2 + 1;
                hasBand = hasBand || event.highHz;
            }
        }
        if (factor == 1 || (scale != TableScale::Header && tooHigh)) {
            return;
        }
        const bool isHeader = scale == TableScale::Header ||
                              (scale == TableScale::LikelyHeader && (tooLong || hasBand));
        for (Event& event : events_) {
            if (const RecordingInfo* info = expanded[event.file]; info != nullptr && isHeader) {
                speedUp(event, info->timeExpansion);
            }
        }
        if (isHeader) {
            imported_.fileStarts.clear();
        }
        if (scale != TableScale::Header) {
            imported_.assumedScale = isHeader ? TableScale::Header : TableScale::Real;
            imported_.note(
                QString(isHeader
                            ? "The recording has a time expansion of %1. The table is taken to "
                              "be in the slowed time and frequency of the file's header, and is "
                              "converted. If it is in real ones, say so (--table-scale real)."
                            : "The recording has a time expansion of %1. The table is taken to "
                              "be in real time and frequency. If it is in the slowed ones of "
                              "the file's header, say so (--table-scale header).")
                    .arg(factor));
        }
    }

    TableImport& imported_;
    std::vector<Event>& events_;
    const EventRows& rows_;
    const RecordingsAtHand& recordings_;
    const QStringList& paths_;
    const Task& task_;
    std::shared_ptr<const RecordingIndex> index_;
    /// The recordings that the table is named after.
    Indices namedAfter_;
    /// By the name that events give; rows with none are under the empty one.
    QHash<QString, Indices> owners_;
    std::map<std::size_t, std::optional<RecordingInfo>> infos_;
    bool toldOfOverlap_ = false;
};

} // namespace

void fitToRecordings(TableImport& imported, const EventRows& rows,
                     const RecordingsAtHand& recordings, const Task& task) {
    TableFitter(imported, rows, recordings, task).run();
}

void speedUp(Event& event, double factor) {
    event.time = tidiedTimes({event.time.low / factor, event.time.high / factor});
    for (std::optional<double>* hertz : {&event.lowHz, &event.highHz}) {
        if (*hertz) {
            **hertz = std::round(**hertz * factor * 1e6) / 1e6;
        }
    }
}

} // namespace chirpscope
