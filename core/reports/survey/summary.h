#pragma once

#include "core/reports/survey/survey.h"

namespace chirpscope {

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
};

/// Indices into a survey's recordings, and into that recording's events.
struct SurveyedEvent {
    int recording = 0;
    int event = 0;
};

struct SummaryRow {
    /// A value for each key; empty where it is not known.
    QStringList values{};
    std::vector<SurveyedEvent> events{};
    /// Empty if none of the group's recordings is at hand.
    std::optional<double> recordedSeconds{};
    /// Empty also if any of the events is in a recording that is not.
    std::optional<double> eventsPerHour{};
};

struct Summary {
    QStringList keys{};
    /// In the order of their values, with numbers as numbers and unknown values last.
    std::vector<SummaryRow> rows{};
    /// All that was left out, taken for granted or is in doubt.
    QStringList warnings{};
};

/// What the events of `survey` can be counted by.
QStringList summaryKeys(const FieldSurvey& survey);

/// Counts each event once, in the hour in which it begins, and shares each recording's length out
/// among the hours that it covers. Every group that was recorded has a row for every label. Throws
/// SettingError for a key that the survey lacks.
Summary summarise(const FieldSurvey& survey, const SummaryOptions& options, const Task& task = {});

/// The keys, then `events`, `recorded_s` and `events_per_hour`, as CSV.
QByteArray summaryText(const Summary& summary, char separator = ',');
/// As a .csv, a .tsv or an .xlsx, whole or not at all.
void writeSummary(const QString& path, const Summary& summary);

} // namespace chirpscope
