#include "core/tables/table_placing.h"

#include "core/tables/column_guesses.h"
#include "core/tables/number_cells.h"
#include "core/tables/table_limits.h"

#include <QFileInfo>
#include <QSet>

#include <cmath>
#include <utility>

namespace chirpscope {
namespace {

/// Tables round their times by less than this.
constexpr double roundingSeconds = 2e-3;

/// Empty if the rows that name `file` have no recording that can be read, or several that
/// differ in their sample rate.
std::optional<double> sampleRateOfOwners(const QString& file, TableRecordings& recordings) {
    std::optional<double> rate;
    for (const std::size_t index : recordings.ownersOf(file)) {
        const RecordingInfo* info = recordings.infoAt(index);
        if (info == nullptr || rate.value_or(info->sampleRate) != info->sampleRate) {
            return std::nullopt;
        }
        rate = info->sampleRate;
    }
    return rate;
}

class ClockPlacer {
    using Indices = RecordingIndex::Indices;

public:
    ClockPlacer(TableImport& imported, TableRecordings& recordings)
        : imported_(imported), events_(imported.table.events), recordings_(recordings) {}

    void run(const QString& heading) {
        if (recordings_.empty()) {
            throw Error("its events are given by clock time, so their recordings are needed to "
                        "place them. Give those too (--audio).");
        }
        QHash<QString, Starts> starts;
        // A table that is named after the first of a night's recordings may run on into the others.
        std::optional<Starts> neighbours;
        const auto placeNearby = [&](Event& event, const ClockTime& clock) {
            if (!event.file.isEmpty() || recordings_.namedAfter().size() != 1) {
                return false;
            }
            if (!neighbours) {
                neighbours = startsOf(inFolderOf(recordings_.namedAfter().front()));
            }
            return place(event, clock, *neighbours);
        };
        QStringList faults;
        for (std::size_t row = 0; row < events_.size(); ++row) {
            Event& event = events_[row];
            if (!starts.contains(event.file)) {
                starts.insert(event.file, startsOf(recordings_.ownersOf(event.file)));
            }
            const auto clock = clockTimeIn(event.extras.value(heading));
            const bool isStray =
                recordings_.ownersOf(event.file).empty(); // reported as that of any table is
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

private:
    /// Recordings, each with the time at which it begins.
    using Starts = std::vector<std::pair<std::size_t, ClockTime>>;

    Indices inFolderOf(std::size_t recording) const {
        const QString folder = QFileInfo(recordings_.pathAt(recording)).path();
        Indices indices;
        for (std::size_t index = 0; index < recordings_.size(); ++index) {
            if (QFileInfo(recordings_.pathAt(index)).path() == folder) {
                indices.push_back(index);
            }
        }
        return indices;
    }

    Starts startsOf(const Indices& indices) {
        Starts starts;
        for (const std::size_t index : indices) {
            const RecordingInfo* info = recordings_.infoAt(index);
            if (const auto start =
                    ClockTime::parse(info != nullptr ? info->startTime : QString())) {
                starts.emplace_back(index, *start);
            }
        }
        return starts;
    }

    bool place(Event& event, const ClockTime& clock, const Starts& starts) {
        int found = 0;
        const Interval time = event.time;
        for (const auto& [index, start] : starts) {
            const RecordingInfo& info = *recordings_.infoAt(index);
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
                event.file = recordings_.pathAt(index);
            }
        }
        if (found > 1 && !std::exchange(toldOfOverlap_, true)) {
            imported_.warnings << "Several recordings cover the clock time of some rows, such as " +
                                      clock.text() + ". Each goes to the first of them.";
        }
        return found > 0;
    }

    TableImport& imported_;
    std::vector<Event>& events_;
    TableRecordings& recordings_;
    bool toldOfOverlap_ = false;
};

class JoinedTimeSplitter {
    using Indices = RecordingIndex::Indices;

public:
    JoinedTimeSplitter(TableImport& imported, TableRecordings& recordings)
        : imported_(imported), events_(imported.table.events), recordings_(recordings) {}

    void run() {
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
        if (stated.empty() || (stated.size() == 1 && recordings_.size() < 2)) {
            return;
        }
        FileLengths inTableOrder;
        QHash<std::size_t, QString> names;
        for (const auto& entry : stated) {
            const Indices& owners = recordings_.ownersOf(entry.first);
            const RecordingInfo* info =
                owners.size() == 1 ? recordings_.infoAt(owners.front()) : nullptr;
            inTableOrder.emplace_back(entry.first, info != nullptr ? info->duration() : 0);
            names.insert(owners.empty() ? recordings_.size() : owners.front(), entry.first);
        }
        if (fitsAsItStands(inTableOrder) || fitsAsItStands(stated) || splitBy(stated) ||
            splitBy(inTableOrder)) {
            return;
        }
        FileLengths inGivenOrder;
        for (std::size_t index = 0; index < recordings_.size(); ++index) {
            const RecordingInfo* info = recordings_.infoAt(index);
            inGivenOrder.emplace_back(names.value(index), info != nullptr ? info->duration() : 0);
        }
        if (!splitBy(inGivenOrder) && stated.size() > 1) {
            imported_.warnings << "The table covers several files but has no \"File Offset (s)\" "
                                  "column, so its times are taken as they stand, from the start of "
                                  "each file.";
        }
    }

private:
    using FileLengths = std::vector<std::pair<QString, double>>;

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

    TableImport& imported_;
    std::vector<Event>& events_;
    TableRecordings& recordings_;
};

} // namespace

Interval tidiedTimes(Interval time) {
    return {toNanoseconds(time.low), toNanoseconds(time.high)};
}

void placeByClock(TableImport& imported, const QString& heading, TableRecordings& recordings) {
    ClockPlacer(imported, recordings).run(heading);
}

void turnSamplesIntoSeconds(TableImport& imported, TableRecordings& recordings) {
    if (recordings.empty()) {
        throw Error("its times are in samples, so their recordings are needed for the sample "
                    "rate. Give those too (--audio).");
    }
    QHash<QString, std::optional<double>> rates;
    QString unknown;
    for (Event& event : imported.table.events) {
        if (!rates.contains(event.file)) {
            rates.insert(event.file, sampleRateOfOwners(event.file, recordings));
        }
        if (const std::optional<double> rate = rates[event.file]) {
            event.time = {event.time.low / *rate, event.time.high / *rate};
        } else {
            unknown = event.file;
        }
    }
    const std::size_t all = imported.table.events.size();
    const auto lost = imported.removeIf([&](const Event& event) { return !rates[event.file]; });
    const QString cause = "its times are in samples, and no one sample rate is known for " +
                          (unknown.isEmpty() ? "rows that name no recording" : unknown);
    if (lost > 0 && lost == all) {
        throw Error(cause.toStdString() + ".");
    }
    if (lost > 0) {
        imported.rowsLeftOut += static_cast<qsizetype>(lost);
        imported.warnings << QString("Rows are left out (%1 of %2), because %3.")
                                 .arg(QString::number(lost), QString::number(all), cause);
    }
}

void splitJoinedTimes(TableImport& imported, TableRecordings& recordings) {
    JoinedTimeSplitter(imported, recordings).run();
}

} // namespace chirpscope
