#pragma once

#include "core/reports/survey/survey.h"
#include "core/reports/survey/value_summary.h"

namespace chirpscope {

/// Indices into a survey's recordings, and into that recording's events.
struct SurveyedEvent {
    int recording = 0;
    int event = 0;

    auto operator<=>(const SurveyedEvent&) const = default;
};

/// Some events of a survey, with values that are not among its columns. The window gives the rows
/// and the measurements of its table in this way.
struct PickedEvents {
    QStringList columns{};
    /// Each has a value for each column.
    std::map<SurveyedEvent, std::vector<std::optional<double>>> values{};
};

struct SummaryOptions {
    /// Any of summaryKeys(), or of the event columns.
    QStringList keys{"label"};
    /// The part of each recording that counts, in seconds.
    Interval span{0, HUGE_VAL};
    std::optional<int> channel{};
    std::optional<QString> label{};
    std::optional<QString> site{};
    /// Leaves out the detections that nobody has accepted.
    bool confirmedOnly = false;
    /// 1 counts the events that have no parent, 2 their elements, and so on.
    int level = 1;
    /// Columns of numbers to summarise: any of the survey's, the edges of the box or `duration_s`.
    QStringList values{};
    /// The `next_label` of an event whose next has no label. That of the last event is empty.
    QString unlabelledNext{};
    /// If set, just these are counted, whatever their level. There are then no zeros and no rates,
    /// since it is not known where else they were looked for.
    std::shared_ptr<const PickedEvents> picked{};
    /// In the language of FilterTerms. It changes the events that are counted, but not the time.
    QString filter{};
    /// If set, it says for each event of each recording whether it passes the filter. The window
    /// sets it for a filter that needs measurements.
    std::shared_ptr<const std::vector<std::vector<bool>>> passing{};
    /// In place of the survey's own.
    std::optional<bool> allSearched{};
    /// For a detection history, groups that were recorded but not searched have rows too.
    bool forHistory = false;
};

struct SummaryRow {
    /// A value for each key; empty where it is not known.
    QStringList values{};
    std::vector<SurveyedEvent> events{};
    /// The time that was searched for such events. Empty if there was none of a known length.
    std::optional<double> recordedSeconds{};
    /// Empty also if any of the events lies outside that time.
    std::optional<double> eventsPerHour{};
    /// One for each of the summary's `valueColumns`.
    std::vector<ValueSummary> summaries{};
    bool wasSearched = false;
};

struct Summary {
    QStringList keys{};
    /// In the order of their values, with numbers as numbers and unknown values last.
    std::vector<SummaryRow> rows{};
    /// All that was left out, taken for granted or is in doubt.
    QStringList warnings{};
    QStringList valueColumns{};
    /// Whether it is written with `recorded_s` and `events_per_hour`.
    bool withRates = true;
};

/// Whether recordings with no record of a search count too. If neither the options nor the project
/// say, they do, except in the detection history of a project that has any such records.
bool takesAllAsSearched(const FieldSurvey& survey, const SummaryOptions& options);

bool hasCoordinates(const FieldSurvey& survey);

/// What the events of `survey` can be counted by.
QStringList summaryKeys(const FieldSurvey& survey);

/// Counts each event once, in the hour in which it begins, and shares each recording's length out
/// among the hours that it covers. Every group has a row for every label that it was searched for.
/// Throws SettingError for a key or a column that the survey lacks.
Summary summarise(const FieldSurvey& survey, const SummaryOptions& options, const Task& task = {});

} // namespace chirpscope
