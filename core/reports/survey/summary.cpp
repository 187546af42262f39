#include "core/reports/survey/summary.h"

#include "core/base/error.h"
#include "core/batch/comparability.h"
#include "core/document/event_edits.h"
#include "core/reports/survey/search_scopes.h"
#include "core/reports/survey/summary_doubts.h"
#include "core/reports/survey/summary_key.h"
#include "core/reports/survey/summary_values.h"
#include "core/reports/survey/survey_filter.h"

#include <set>

namespace chirpscope {
namespace {

/// Zeros multiply rows, and each takes some 300 bytes. More would serve nobody.
constexpr std::size_t mostSummaryRows = 5'000'000;

/// The number of a value for each key, or `anyValue`.
using Group = std::vector<int>;
constexpr int anyValue = -1;

class Tally {
public:
    Tally(const FieldSurvey& survey, const SummaryOptions& options)
        : survey_(survey), options_(options), filter_(survey, options.filter),
          scopes_(takesAllAsSearched(survey, options)) {
        if (!options.passing) {
            filter_.requireKnownColumns();
        }
        for (const QString& name : options.keys) {
            SummaryKey key(survey, name, summary_.warnings);
            if (!summary_.keys.contains(key.name())) {
                summary_.keys << key.name();
                if (key.sunEvent()) {
                    sunEvents_.push_back(*key.sunEvent());
                }
                keys_.push_back(std::move(key));
            }
        }
        labelKey_ = summary_.keys.indexOf("label");
        byClock_ = std::ranges::any_of(keys_, &SummaryKey::needsClock);
        byChannel_ = std::ranges::any_of(keys_, &SummaryKey::isChannel);
        summary_.withRates = !options.picked;
        for (const QString& name : options.values) {
            SummaryValues values(survey, options.picked.get(), name);
            if (!summary_.valueColumns.contains(values.name())) {
                summary_.valueColumns << values.name();
                values_.push_back(std::move(values));
            }
        }
    }

    void add(std::size_t index, const Task& task) {
        const SurveyedRecording& recording = survey_.recordings[index];
        const Nesting nesting(recording.events);
        noteLabels(recording, nesting);
        if (options_.site && recording.site != *options_.site) {
            return;
        }
        SurveyClock clock(recording, sunEvents_, std::ranges::any_of(keys_, &SummaryKey::isMinute));
        if (!options_.picked && recording.hasLength()) {
            addTime(index, clock);
        }
        if (addEvents(index, nesting, clock, task) > 0 && recording.isAtHand()) {
            comparability_.add(recording.file, recording.info);
        }
        doubts_.finishRecording(recording);
    }

    Summary finish(const Task& task) {
        addZeros(task);
        std::vector<std::vector<int>> ranks;
        ranks.reserve(keys_.size());
        for (const SummaryKey& key : keys_) {
            ranks.push_back(ranksOf(key.values()));
        }
        std::map<Group, SummaryRow> sorted;
        for (auto& [group, found] : found_) {
            task.checkpoint();
            Group place = group;
            for (std::size_t key = 0; key < keys_.size(); ++key) {
                place[key] = ranks[key][group[key]];
            }
            SummaryRow row = rowOf(group, std::move(found));
            if (row.wasSearched || !row.events.empty() || options_.forHistory) {
                sorted.emplace(std::move(place), std::move(row));
            }
        }
        for (auto& entry : sorted) {
            summary_.rows.push_back(std::move(entry.second));
        }
        for (const SummaryValues& values : values_) {
            summary_.warnings << values.warnings();
        }
        if (options_.picked && !values_.empty()) {
            summary_.warnings << comparability_.warnings();
        }
        if (filter_.choosesRecordings() && !seconds_.empty()) {
            summary_.warnings << "The filter leaves the time recorded as it is, so the recordings "
                                 "that it turns away count as having no events.";
        }
        summary_.warnings << doubts_.warnings(survey_, options_,
                                              takesAllAsSearched(survey_, options_));
        return std::move(summary_);
    }

private:
    struct Found {
        std::vector<SurveyedEvent> events{};
        /// Whether any of them lies outside the time that is known to have been searched.
        bool hasUntimed = false;
    };

    /// A label of notes gets no row of zeros among the songs.
    void noteLabels(const SurveyedRecording& recording, const Nesting& nesting) {
        for (int row = 0; const Event& event : recording.events) {
            if (nesting.levelOf(row++) != options_.level) {
                labelsOfOtherLevels_.insert(event.label);
            } else if (!survey_.thresholds.hides(event)) {
                labelsOfThisLevel_.insert(event.label);
            }
        }
    }

    /// Time is recorded once, however many channels hear it, unless each has a group of its own.
    void addTime(std::size_t index, SurveyClock& clock) {
        const SurveyedRecording& recording = survey_.recordings[index];
        if (options_.span.low >= recording.duration()) {
            return;
        }
        const int first = options_.channel.value_or(1);
        const int last = std::min(byChannel_ && !options_.channel ? recording.channels() : first,
                                  recording.channels());
        const Interval span = options_.span.clippedTo({0, recording.duration()});
        for (int channel = first; channel <= last; ++channel) {
            for (const auto& [time, scope] :
                 scopes_.partsOf(recording, span, ownChannel(channel))) {
                for (double from = time.low; from < time.high;) {
                    const auto start = byClock_ ? recording.start : std::nullopt;
                    const ClockTime now = start.value_or(ClockTime()).after(from);
                    const SurveyMoment moment{
                        index, hoursAt(recording, start ? std::optional(now) : start, clock),
                        channel};
                    const auto end = now.microseconds + moment.hours.lasting;
                    const double to =
                        start ? std::min(time.high, start->secondsUntil({end})) : time.high;
                    seconds_[timeGroupAt(moment)][scope] += to - from;
                    from = to;
                }
            }
        }
    }

    /// Returns how many are counted.
    int addEvents(std::size_t index, const Nesting& nesting, SurveyClock& clock, const Task& task) {
        const SurveyedRecording& recording = survey_.recordings[index];
        doubts_.depth = std::max(doubts_.depth, nesting.depth());
        const std::vector<int> next = nextEventsIn(recording);
        Group group(keys_.size());
        int counted = 0;
        for (int row = 0; row < std::ssize(recording.events); ++row) {
            if (row % 4096 == 0) {
                task.checkpoint();
            }
            const Event& event = recording.events[row];
            const SurveyedEvent place{static_cast<int>(index), row};
            const bool counts = (options_.picked ? options_.picked->values.contains(place)
                                                 : nesting.levelOf(row) == options_.level) &&
                                admits(place, event);
            // Of a recording whose length is not known, only its events show when it was searched.
            const bool showsSearch = options_.forHistory && !recording.hasLength();
            if (!counts && !showsSearch) {
                continue;
            }
            const SurveyMoment moment{
                index, hoursAt(recording, byClock_ ? recording.timeOf(event) : std::nullopt, clock),
                event.channel};
            const int scope =
                scopes_.scopeAt(recording, event.time.centre(), ownChannel(event.channel));
            if (showsSearch) {
                seconds_[timeGroupAt(moment)].try_emplace(scope);
            }
            if (counts) {
                const QString nextLabel =
                    next.empty() ? QString() : nextLabelOf(recording, next[row]);
                const int parent = nesting.parentOf(row);
                const QString parentLabel =
                    parent == Nesting::none ? QString() : recording.events[parent].label;
                for (std::size_t key = 0; key < keys_.size(); ++key) {
                    group[key] = keys_[key].dividesTime()
                                     ? keys_[key].numberAt(moment)
                                     : keys_[key].numberOf(event, nextLabel, parentLabel);
                }
                const bool wasSought = options_.picked || serves(scope, group);
                Found& found = found_[group];
                found.events.push_back(place);
                found.hasUntimed = found.hasUntimed || !recording.hasLength() || !wasSought;
                labelsCounted_.insert(event.label);
                doubts_.noteCounted(recording, event, wasSought);
                ++counted;
            }
        }
        return counted;
    }

    SurveyHours hoursAt(const SurveyedRecording& recording, const std::optional<ClockTime>& time,
                        SurveyClock& clock) {
        const SurveyHours hours = time ? clock.hoursAt(*time) : SurveyHours();
        if (byClock_) {
            doubts_.noteTime(recording, time, hours, sunEvents_);
        }
        return hours;
    }

    /// The channel on which a search must have been, if it matters.
    std::optional<int> ownChannel(int channel) const {
        return byChannel_ || options_.channel ? std::optional(channel) : std::nullopt;
    }

    Group timeGroupAt(const SurveyMoment& moment) {
        Group group;
        for (SummaryKey& key : keys_) {
            group.push_back(key.dividesTime() ? key.numberAt(moment) : anyValue);
        }
        return group;
    }

    /// Whether the label is one that is asked for, whatever events it has.
    bool wants(const QString& label) const {
        return label == options_.label.value_or(label) && filter_.admitsLabel(label) &&
               filter_.hasWords(label);
    }

    /// Whether a search of that scope could have found the events of `group`.
    bool serves(int scope, const Group& group) {
        if (scope == SearchScopes::anything || labelKey_ >= 0) {
            return scope == SearchScopes::anything ||
                   scopes_.covers(scope, keys_[labelKey_].values()[group[labelKey_]]);
        }
        const auto [known, isNew] = servesAnyLabel_.try_emplace(scope);
        if (isNew) {
            known->second = std::ranges::any_of(scopes_.labelsOf(scope),
                                                [this](const QString& one) { return wants(one); });
        }
        return known->second;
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
            return !survey_.thresholds.hides(event) &&
                   !(options_.confirmedOnly && isUnreviewed(event));
        });
    }

    bool admits(SurveyedEvent place, const Event& event) {
        if (survey_.thresholds.hides(event)) {
            ++doubts_.hidden;
            return false;
        }
        if (event.label != options_.label.value_or(event.label) ||
            beginsOutside(event, options_.span) ||
            options_.channel.value_or(event.channel) != event.channel ||
            !(options_.passing ? (*options_.passing)[place.recording][place.event]
                               : filter_.accepts(place.recording, event))) {
            return false;
        }
        const bool isCandidate = isUnreviewed(event);
        doubts_.candidates += isCandidate ? 1 : 0;
        return !isCandidate || !options_.confirmedOnly;
    }

    /// `group`, with only the keys that divide the time, or only the others.
    Group partOf(Group group, bool dividingTime) const {
        for (std::size_t key = 0; key < keys_.size(); ++key) {
            group[key] = keys_[key].dividesTime() == dividingTime ? group[key] : anyValue;
        }
        return group;
    }

    /// A label that was found elsewhere has been looked for here too. One that the filter turns
    /// away gets no rows, since its zeros would not be absences.
    QSet<QString> labelsForRows() const {
        if (options_.label) {
            return {*options_.label};
        }
        QSet<QString> labels(survey_.labels.begin(), survey_.labels.end());
        labels.subtract(labelsOfOtherLevels_).unite(labelsOfThisLevel_);
        labels.removeIf([this](const QString& label) { return !wants(label); });
        return labels.unite(labelsCounted_);
    }

    /// Every kind of event that could have been found, by the keys that do not divide the time.
    std::set<Group> kinds() {
        std::set<Group> found;
        for (const auto& entry : found_) {
            found.insert(partOf(entry.first, false));
        }
        if (found.empty()) {
            Group blank;
            for (SummaryKey& key : keys_) {
                blank.push_back(key.dividesTime() ? anyValue : key.numberOf(QString()));
            }
            found.insert(blank);
        }
        const QSet<QString> labels = labelsForRows();
        if (labelKey_ < 0 || labels.empty()) {
            return found;
        }
        std::set<Group> others;
        for (Group kind : found) {
            kind[labelKey_] = anyValue;
            others.insert(kind);
        }
        requireRoomFor(others.size() * labels.size());
        found.clear();
        for (Group kind : others) {
            for (const QString& label : labels) {
                kind[labelKey_] = keys_[labelKey_].numberOf(label);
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
                found_.try_emplace(std::move(group));
            }
        }
    }

    static void requireRoomFor(std::size_t rows) {
        if (rows > mostSummaryRows) {
            throw Error("The summary would have more than 5 million rows. Count by fewer columns.");
        }
    }

    SummaryRow rowOf(const Group& group, Found found) {
        SummaryRow row;
        for (std::size_t key = 0; key < keys_.size(); ++key) {
            row.values << keys_[key].values()[group[key]];
        }
        if (const auto time = seconds_.find(partOf(group, true)); time != seconds_.end()) {
            for (const auto& [scope, seconds] : time->second) {
                if (serves(scope, group)) {
                    row.wasSearched = true;
                    row.recordedSeconds = row.recordedSeconds.value_or(0) + seconds;
                }
            }
        }
        if (row.recordedSeconds > 0 && !found.hasUntimed) {
            row.eventsPerHour =
                3600 * static_cast<double>(found.events.size()) / *row.recordedSeconds;
        }
        for (SummaryValues& values : values_) {
            row.summaries.push_back(values.of(found.events));
        }
        row.events = std::move(found.events);
        return row;
    }

    const FieldSurvey& survey_;
    const SummaryOptions& options_;
    SurveyFilter filter_;
    SearchScopes scopes_;
    Summary summary_;
    std::vector<SummaryKey> keys_;
    qsizetype labelKey_ = -1;
    std::vector<SunEvent> sunEvents_;
    bool byClock_ = false;
    bool byChannel_ = false;
    std::vector<SummaryValues> values_;
    /// By the keys that divide the time, and then by the scope of the search.
    std::map<Group, std::map<int, double>> seconds_;
    std::map<Group, Found> found_;
    std::map<int, bool> servesAnyLabel_;
    QSet<QString> labelsOfThisLevel_;
    QSet<QString> labelsOfOtherLevels_;
    QSet<QString> labelsCounted_;
    SummaryDoubts doubts_;
    batch::Comparability comparability_;
};

} // namespace

bool takesAllAsSearched(const FieldSurvey& survey, const SummaryOptions& options) {
    return options.allSearched.value_or(
        survey.allSearched.value_or(!options.forHistory || !survey.recordsSearches));
}

Summary summarise(const FieldSurvey& survey, const SummaryOptions& options, const Task& task) {
    Tally tally(survey, options);
    const auto count = static_cast<double>(survey.recordings.size());
    for (std::size_t index = 0; index < survey.recordings.size(); ++index) {
        task.report(static_cast<double>(index) / count);
        tally.add(index, task);
    }
    return tally.finish(task);
}

} // namespace chirpscope
