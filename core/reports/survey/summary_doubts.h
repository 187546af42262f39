#pragma once

#include "core/reports/survey/summary.h"
#include "core/reports/survey/survey_clock.h"

#include <set>

namespace chirpscope {

/// Gathers what a summary leaves out or takes for granted, one recording after another, and puts it
/// into words.
class SummaryDoubts {
public:
    /// The deepest nesting that was met.
    int depth = 1;
    qint64 candidates = 0;
    qint64 hidden = 0;

    /// `time`, with these `hours`, has been put in a group by the clock.
    void noteTime(const SurveyedRecording& recording, const std::optional<ClockTime>& time,
                  const SurveyHours& hours, const std::vector<SunEvent>& sunEvents);
    void noteCounted(const SurveyedRecording& recording, const Event& event, bool wasSought);
    void finishRecording(const SurveyedRecording& recording);

    QStringList warnings(const FieldSurvey& survey, const SummaryOptions& options,
                         bool allSearched) const;

private:
    enum class Lack { Clock, Zone, Coordinates, Sun };

    void addClockWarnings(QStringList& warnings) const;

    /// Of the recording that is being counted.
    std::set<Lack> lacks_;
    std::map<Lack, Occurrences> lacking_;
    /// Of the clocks that are taken as they read.
    std::set<QString> zones_;
    Occurrences unsearched_;
    Occurrences unsought_;
    Occurrences untimed_;
    Occurrences outside_;
};

} // namespace chirpscope
