#include "core/tables/table_fitting.h"

#include "core/base/error.h"
#include "core/base/number_text.h"
#include "core/tables/box_guesses.h"
#include "core/tables/column_guesses.h"
#include "core/tables/table_placing.h"

#include <QRegularExpression>

#include <cmath>
#include <utility>

namespace chirpscope {
namespace {

/// DeepSqueak names its file of detections after the recording, and adds the time of the run.
QString recordingNamedBy(QString cell) {
    static const QRegularExpression run(R"(( \d{4}-\d\d-\d\d +\d\d?_\d\d [AP]M)?\.mat$)");
    return cell.endsWith(".mat") ? cell.remove(run) : cell;
}

class TableFitter {
public:
    TableFitter(TableImport& imported, const EventRows& rows, const RecordingsAtHand& recordings,
                const Task& task)
        : imported_(imported), events_(imported.table.events), rows_(rows),
          scale_(recordings.scale.value_or(rows.scale)), task_(task),
          recordings_(recordings, task) {}

    void run() {
        recordings_.findOwners(events_);
        if (!recordings_.empty()) {
            findFileColumn();
            tellNamesakesApart();
            recordings_.findOwners(events_, true);
        }
        if (rows_.columns.isByClock()) {
            placeByClock(imported_, rows_.headings[rows_.columns.clockBegin].trimmed(),
                         recordings_);
            return;
        }
        if (rows_.columns[ColumnMap::Begin].inSamples) {
            turnSamplesIntoSeconds(imported_, recordings_);
            return;
        }
        refuseImpossibleGuess();
        if (rows_.columns.has(ColumnMap::View) && !rows_.columns.has(ColumnMap::Offset)) {
            splitJoinedTimes(imported_, recordings_);
        }
        undoTimeExpansion();
    }

private:
    using Indices = RecordingIndex::Indices;

    void findFileColumn() {
        const bool isGuessed = rows_.guessedFileColumn >= 0 &&
                               rows_.guessedFileColumn == rows_.columns[ColumnMap::File].index;
        const auto isPlaced = [&](const Event& event) {
            return !event.file.isEmpty() &&
                   (!isGuessed || !recordings_.ownersOf(event.file).empty());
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
        recordings_.findOwners(events_);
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
            if (recordings_.index().hasName(name)) {
                ++matched;
                isTelling = isTelling || name.size() >= telling || namesASoundFile(name);
                hasWords = hasWords || !parseNumber(name.toStdString());
            }
        }
        return matched > 0 && 10 * filled >= 9 * tried &&
               (isTelling || speaksOfRecordings(heading) ||
                (hasWords && matched == filled && recordings_.size() > 1 &&
                 recordings_.namedAfter().empty()));
    }

    /// Any other cell of a row may hold the whole path, or the folder.
    void tellNamesakesApart() {
        QHash<std::pair<QString, QString>, QString> known;
        for (Event& event : events_) {
            if (event.file.isEmpty() || recordings_.ownersOf(event.file).size() < 2) {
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
        const Indices& namesakes = recordings_.ownersOf(file);
        const bool isPath = fileMatch(cell, recordings_.pathAt(namesakes.front())) > 0;
        const QString name =
            isPath ? cell : cell + (cell.endsWith('/') || cell.endsWith('\\') ? "" : "/") + file;
        return recordings_.index().named(name).recordings.size() == 1 ? name : QString();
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
            const Indices& owners = recordings_.ownersOf(events_[row].file);
            const RecordingInfo* info =
                owners.size() == 1 ? recordings_.infoAt(owners.front()) : nullptr;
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

    /// The recording of the rows that name `file`, if it is time-expanded. Only a WAV file can say
    /// so itself. Of several, all must have the same factor.
    const RecordingInfo* expandedOwner(const QString& file) {
        const RecordingInfo* found = nullptr;
        for (const std::size_t index : recordings_.ownersOf(file)) {
            const bool couldBe = recordings_.chosenExpansion(index) ||
                                 !namesASoundFile(recordings_.pathAt(index)) ||
                                 recordings_.pathAt(index).endsWith(".wav", Qt::CaseInsensitive);
            const RecordingInfo* info = couldBe ? recordings_.infoAt(index) : nullptr;
            if (info == nullptr || info->timeExpansion == 1 ||
                (found != nullptr && found->timeExpansion != info->timeExpansion)) {
                return nullptr;
            }
            found = info;
        }
        return found;
    }

    void undoTimeExpansion() {
        if (scale_ == TableScale::Real || recordings_.empty()) {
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
        if (factor == 1 || (scale_ != TableScale::Header && tooHigh)) {
            return;
        }
        const bool isHeader = scale_ == TableScale::Header ||
                              (scale_ == TableScale::LikelyHeader && (tooLong || hasBand));
        for (Event& event : events_) {
            if (const RecordingInfo* info = expanded[event.file]; info != nullptr && isHeader) {
                speedUp(event, info->timeExpansion);
            }
        }
        if (isHeader) {
            imported_.fileStarts.clear();
        }
        if (scale_ != TableScale::Header) {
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
    TableScale scale_;
    const Task& task_;
    TableRecordings recordings_;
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
