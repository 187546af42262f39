#include "core/reports/survey/summary.h"

#include "core/base/error.h"
#include "core/base/number_text.h"
#include "core/document/event_edits.h"
#include "core/reports/survey/summary_key.h"
#include "core/reports/survey/summary_values.h"
#include "core/reports/timing.h"
#include "core/tables/delimited.h"
#include "core/tables/plain_table.h"

#include <QSet>

#include <set>

namespace chirpscope {
namespace {

constexpr std::int64_t microsecondsInHour = 3'600'000'000;
/// Zeros multiply rows, and each takes some 300 bytes. More would serve nobody.
constexpr std::size_t mostSummaryRows = 5'000'000;

std::int64_t hourOf(const ClockTime& time) {
    return time.microseconds / microsecondsInHour -
           (time.microseconds % microsecondsInHour < 0 ? 1 : 0);
}

/// The number of a value for each key, or `anyValue`.
using Group = std::vector<int>;
constexpr int anyValue = -1;

/// How often something happened, and where first.
struct Occurrences {
    qint64 count = 0;
    QString example;

    void add(const QString& file) {
        if (count++ == 0) {
            example = file.isEmpty() ? "one that the table does not name" : file;
        }
    }
    /// `text` takes the count and then the example.
    void report(const char* text, QStringList& warnings) const {
        if (count > 0) {
            warnings << QString(text).arg(QString::number(count), example);
        }
    }
};

class Tally {
public:
    Tally(const FieldSurvey& survey, const SummaryOptions& options)
        : survey_(survey), options_(options) {
        for (const QString& name : options.keys) {
            SummaryKey key(survey, name, summary_.warnings);
            if (!summary_.keys.contains(key.name())) {
                summary_.keys << key.name();
                keys_.push_back(std::move(key));
            }
        }
        byClock_ = std::ranges::any_of(keys_, &SummaryKey::needsClock);
        summary_.withRates = !options.picked;
        for (const QString& name : options.values) {
            SummaryValues values(survey, options.picked.get(), name);
            if (!summary_.valueColumns.contains(values.name())) {
                summary_.valueColumns << values.name();
                values_.push_back(std::move(values));
            }
        }
    }

    void addTime(std::size_t index) {
        const SurveyedRecording& recording = survey_.recordings[index];
        if (byClock_ && recording.start) {
            zones_.insert(recording.start->zone.isEmpty() ? "none" : recording.start->zone);
        }
        if (options_.picked || !recording.isAtHand() ||
            options_.channel.value_or(1) > recording.info.channels) {
            return;
        }
        const double duration = recording.info.duration();
        if (options_.span.low > 0 && options_.span.low >= duration) {
            return;
        }
        const Interval span = options_.span.clippedTo({0, duration});
        if (!byClock_ || !recording.start) {
            addStretch({index}, span.size());
            return;
        }
        std::int64_t hour = hourOf(recording.start->after(span.low));
        for (double from = span.low; from < span.high; ++hour) {
            const double to = std::min(
                span.high, recording.start->secondsUntil({(hour + 1) * microsecondsInHour}));
            addStretch({index, hour}, to - from);
            from = to;
        }
    }

    void addEvents(std::size_t index, const Task& task) {
        const SurveyedRecording& recording = survey_.recordings[index];
        bool lacksClock = byClock_ && !recording.start && recording.isAtHand();
        const Nesting nesting(recording.events);
        depth_ = std::max(depth_, nesting.depth());
        const std::vector<int> next = nextEventsIn(recording);
        Group group(keys_.size());
        for (int row = 0; row < std::ssize(recording.events); ++row) {
            if (row % 4096 == 0) {
                task.checkpoint();
            }
            const Event& event = recording.events[row];
            const bool isWanted =
                options_.picked ? options_.picked->values.contains({static_cast<int>(index), row})
                                : isOfLevel(event, nesting.levelOf(row));
            if (!isWanted || !admits(event)) {
                continue;
            }
            const SurveyMoment moment{index, byClock_ ? hourAt(recording, event) : std::nullopt,
                                      event.channel};
            lacksClock = lacksClock || (byClock_ && !moment.hour);
            const QString nextLabel = next.empty() ? QString() : nextLabelOf(recording, next[row]);
            const int parent = nesting.parentOf(row);
            const QString parentLabel =
                parent == Nesting::none ? QString() : recording.events[parent].label;
            for (std::size_t key = 0; key < keys_.size(); ++key) {
                group[key] = keys_[key].dividesTime()
                                 ? keys_[key].numberAt(moment)
                                 : keys_[key].numberOf(event, nextLabel, parentLabel);
            }
            events_[group].push_back({static_cast<int>(index), row});
            if (!recording.isAtHand()) {
                untimed_.add(recording.file);
            } else if (event.time.low > recording.info.duration() ||
                       event.channel > recording.info.channels) {
                outside_.add(recording.file);
            }
        }
        if (lacksClock) {
            clockless_.add(recording.file);
        }
    }

    /// A label that was found elsewhere has been looked for here too.
    void addLabels(std::size_t index) {
        const Nesting nesting(survey_.recordings[index].events);
        for (int row = 0; const Event& event : survey_.recordings[index].events) {
            if (isOfLevel(event, nesting.levelOf(row++)) && !options_.label && !isHidden(event)) {
                labels_.insert(event.label);
            }
        }
    }

    Summary finish(const Task& task) {
        addZeros(task);
        std::vector<std::vector<int>> ranks;
        std::ranges::transform(keys_, std::back_inserter(ranks), &SummaryKey::ranks);
        std::map<Group, SummaryRow> sorted;
        for (auto& [group, events] : events_) {
            task.checkpoint();
            Group place = group;
            for (std::size_t key = 0; key < keys_.size(); ++key) {
                place[key] = ranks[key][group[key]];
            }
            sorted.emplace(std::move(place), rowOf(group, std::move(events)));
        }
        for (auto& entry : sorted) {
            summary_.rows.push_back(std::move(entry.second));
        }
        addWarnings();
        return std::move(summary_);
    }

private:
    /// Time is recorded once, however many channels hear it, unless each has a group of its own.
    void addStretch(SurveyMoment moment, double seconds) {
        const bool each = !options_.channel && std::ranges::any_of(keys_, &SummaryKey::isChannel);
        const int first = options_.channel.value_or(1);
        const int last = each ? survey_.recordings[moment.recording].info.channels : first;
        for (moment.channel = first; moment.channel <= last; ++moment.channel) {
            Group group;
            for (SummaryKey& key : keys_) {
                group.push_back(key.dividesTime() ? key.numberAt(moment) : anyValue);
            }
            seconds_[group] += seconds;
        }
    }

    bool isHidden(const Event& event) const { return survey_.thresholds.hides(event); }

    bool isOfLevel(const Event& event, int level) {
        if (level != options_.level) {
            labelsOfOtherLevels_.insert(event.label);
        }
        return level == options_.level;
    }

    QString nextLabelOf(const SurveyedRecording& recording, int next) const {
        if (next == Nesting::none) {
            return {};
        }
        const QString& label = recording.events[next].label;
        return label.isEmpty() ? options_.unlabelledNext : label;
    }

    /// Empty unless a key needs them.
    std::vector<int> nextEventsIn(const SurveyedRecording& recording) const {
        if (std::ranges::none_of(keys_, &SummaryKey::needsNextEvent)) {
            return {};
        }
        return nextEvents(recording.events, [this](const Event& event) {
            return !isHidden(event) && !(options_.confirmedOnly && isUnreviewed(event));
        });
    }

    bool admits(const Event& event) {
        if (isHidden(event)) {
            ++hidden_;
            return false;
        }
        if (options_.label && event.label != *options_.label) {
            return false;
        }
        labels_.insert(event.label);
        if (beginsOutside(event, options_.span) ||
            options_.channel.value_or(event.channel) != event.channel) {
            return false;
        }
        const bool isCandidate = isUnreviewed(event);
        candidates_ += isCandidate ? 1 : 0;
        return !isCandidate || !options_.confirmedOnly;
    }

    /// Without the recording, its name says less than a time that was noted from its metadata.
    static std::optional<std::int64_t> hourAt(const SurveyedRecording& recording,
                                              const Event& event) {
        std::optional<ClockTime> time = recording.isAtHand() ? std::nullopt : notedClockTime(event);
        if (!time && recording.start) {
            time = recording.start->after(event.time.low);
        }
        return time ? std::optional(hourOf(*time)) : std::nullopt;
    }

    /// `group`, with only the keys that divide the time, or only the others.
    Group partOf(Group group, bool dividingTime) const {
        for (std::size_t key = 0; key < keys_.size(); ++key) {
            group[key] = keys_[key].dividesTime() == dividingTime ? group[key] : anyValue;
        }
        return group;
    }

    /// Every kind of event that could have been found, by the keys that do not divide the time.
    std::set<Group> kinds() {
        std::set<Group> found;
        for (const auto& entry : events_) {
            found.insert(partOf(entry.first, false));
        }
        if (found.empty()) {
            Group blank;
            for (SummaryKey& key : keys_) {
                blank.push_back(key.dividesTime() ? anyValue : key.numberOf(QString()));
            }
            found.insert(blank);
        }
        const qsizetype labelKey = summary_.keys.indexOf("label");
        labels_.unite(options_.label ? QSet{*options_.label}
                                     : QSet(survey_.labels.begin(), survey_.labels.end()) -
                                           labelsOfOtherLevels_);
        if (labelKey < 0 || labels_.empty()) {
            return found;
        }
        std::set<Group> others;
        for (Group kind : found) {
            kind[labelKey] = anyValue;
            others.insert(kind);
        }
        requireRoomFor(others.size() * labels_.size());
        found.clear();
        for (Group kind : others) {
            for (const QString& label : std::as_const(labels_)) {
                kind[labelKey] = keys_[labelKey].numberOf(label);
                found.insert(kind);
            }
        }
        return found;
    }

    void addZeros(const Task& task) {
        if (seconds_.empty()) {
            return;
        }
        const std::set<Group> all = kinds();
        requireRoomFor(all.size() * seconds_.size());
        for (const auto& recorded : seconds_) {
            task.checkpoint();
            for (Group group : all) {
                std::ranges::transform(group, recorded.first, group.begin(),
                                       [](int a, int b) { return a == anyValue ? b : a; });
                events_.try_emplace(std::move(group));
            }
        }
    }

    static void requireRoomFor(std::size_t rows) {
        if (rows > mostSummaryRows) {
            throw Error("The summary would have more than 5 million rows. Count by fewer columns.");
        }
    }

    SummaryRow rowOf(const Group& group, std::vector<SurveyedEvent> events) {
        SummaryRow row;
        for (std::size_t key = 0; key < keys_.size(); ++key) {
            row.values << keys_[key].values()[group[key]];
        }
        if (const auto time = seconds_.find(partOf(group, true)); time != seconds_.end()) {
            row.recordedSeconds = time->second;
            if (time->second > 0 && std::ranges::all_of(events, [this](SurveyedEvent event) {
                    return survey_.recordings[event.recording].isAtHand();
                })) {
                row.eventsPerHour = 3600 * static_cast<double>(events.size()) / time->second;
            }
        }
        for (SummaryValues& values : values_) {
            row.summaries.push_back(values.of(events));
        }
        row.events = std::move(events);
        return row;
    }

    void addWarnings() {
        QStringList& warnings = summary_.warnings;
        for (const SummaryValues& values : values_) {
            warnings << values.warnings();
        }
        if (depth_ < options_.level) {
            warnings
                << QString("No event lies at level %1, so nothing is counted.").arg(options_.level);
        } else if (depth_ > 1 && !options_.picked) {
            warnings << QString("The events are nested on %1 levels, and only level %2 is counted.")
                            .arg(depth_)
                            .arg(options_.level);
        }
        if (candidates_ > 0) {
            warnings << QString("Detections that nobody has accepted yet are %1 (%2).")
                            .arg(options_.confirmedOnly ? "left out" : "counted")
                            .arg(candidates_);
        }
        if (hidden_ > 0) {
            warnings << QString("Detections under the project's threshold are left out (%1).")
                            .arg(hidden_);
        }
        clockless_.report("Recordings with no start time (%1), such as %2, are counted under an "
                          "empty date and hour.",
                          warnings);
        if (std::ranges::any_of(survey_.recordings, &SurveyedRecording::isAtHand)) {
            untimed_.report("Events in recordings whose length is not known (%1), such as %2, are "
                            "counted, and their groups have no rate.",
                            warnings);
        }
        outside_.report("Events that lie past the end of their recording or on a channel that it "
                        "lacks (%1), as in %2, are counted. Check the time expansion.",
                        warnings);
        if (zones_.size() > 1) {
            warnings << "The recorders' clocks name different time zones (" +
                            QStringList(zones_.begin(), zones_.end()).join(", ") +
                            "). Dates and hours are as each clock read them.";
        }
    }

    const FieldSurvey& survey_;
    const SummaryOptions& options_;
    Summary summary_;
    std::vector<SummaryKey> keys_;
    std::vector<SummaryValues> values_;
    bool byClock_ = false;
    int depth_ = 1;
    std::map<Group, double> seconds_;
    std::map<Group, std::vector<SurveyedEvent>> events_;
    QSet<QString> labels_;
    /// A label of notes gets no row of zeros among the songs.
    QSet<QString> labelsOfOtherLevels_;
    std::set<QString> zones_;
    qint64 candidates_ = 0;
    qint64 hidden_ = 0;
    Occurrences clockless_;
    Occurrences untimed_;
    Occurrences outside_;
};

/// `cellOf` makes a cell of a key's name or value.
QByteArray summaryLines(const Summary& summary, char separator,
                        const std::function<QString(const QString&)>& cellOf) {
    QByteArray text;
    const auto addLine = [&](const QStringList& words, const MeasuredValues& numbers) {
        for (const QString& word : words) {
            text += quotedCell(guardFormula(cellOf(word)), QChar(separator)).toUtf8() + separator;
        }
        for (const std::optional<double> number : numbers) {
            text +=
                (number ? QByteArray::fromStdString(exactText(*number)) : QByteArray()) + separator;
        }
        text.back() = '\n';
    };
    QStringList headings = summary.keys + QStringList{"events"};
    headings += summary.withRates ? QStringList{"recorded_s", "events_per_hour"} : QStringList();
    for (const QString& column : summary.valueColumns) {
        headings += ValueSummary::headingsFor(column);
    }
    addLine(headings, {});
    for (const SummaryRow& row : summary.rows) {
        MeasuredValues numbers;
        if (summary.withRates) {
            numbers = {row.recordedSeconds, row.eventsPerHour};
        }
        for (const ValueSummary& values : row.summaries) {
            std::ranges::copy(values.cells(), std::back_inserter(numbers));
        }
        addLine(row.values + QStringList{QString::number(row.events.size())}, numbers);
    }
    return text;
}

} // namespace

Summary summarise(const FieldSurvey& survey, const SummaryOptions& options, const Task& task) {
    Tally tally(survey, options);
    const auto count = static_cast<double>(survey.recordings.size());
    for (std::size_t index = 0; index < survey.recordings.size(); ++index) {
        task.report(static_cast<double>(index) / count);
        if (!options.site || survey.recordings[index].site == *options.site) {
            tally.addTime(index);
            tally.addEvents(index, task);
        } else {
            tally.addLabels(index);
        }
    }
    return tally.finish(task);
}

QByteArray summaryText(const Summary& summary, char separator) {
    return summaryLines(summary, separator, std::identity());
}

void writeSummary(const QString& path, const Summary& summary) {
    writeTogether({summaryOutput(path, summary)});
}

Output summaryOutput(const QString& path, const Summary& summary) {
    const char separator = separatorFor(path);
    // A workbook is made from lines that are split at every tab.
    const auto onOneLine = [](QString cell) { return cell.replace('\n', ' ').replace('\t', ' '); };
    const QByteArray text = path.endsWith(".xlsx", Qt::CaseInsensitive)
                                ? summaryLines(summary, separator, onOneLine)
                                : summaryText(summary, separator);
    return plainTableOutput(path, [text](const TextSink& sink) { sink(text); });
}

} // namespace chirpscope
