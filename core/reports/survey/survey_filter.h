#pragma once

#include "core/reports/survey/survey.h"
#include "core/reports/timing.h"
#include "core/tables/filter_terms.h"

namespace chirpscope {

/// The window's filter, applied to the events of a survey. It knows every column but the
/// measurements, which need the sound.
class SurveyFilter {
public:
    /// `survey` must outlive it.
    SurveyFilter(const FieldSurvey& survey, const QString& text);

    bool knowsItsColumns() const { return !terms_.unknownColumn(); }
    /// Throws SettingError if the text names a column that the survey lacks.
    void requireKnownColumns() const;
    bool accepts(std::size_t recording, const Event& event);
    /// Whether the filter's comparisons of the label let it pass.
    bool admitsLabel(const QString& label) const;
    /// Whether it compares a column of whole recordings, such as the site.
    bool choosesRecordings() const;
    /// Whether the label has those of the filter's words that are part of any label.
    bool hasWords(const QString& label) const;

private:
    /// The first is for the columns that hold text, and the second for the others.
    QString textAt(std::size_t recording, const Event& event, int column) const;
    std::optional<double> numberAt(std::size_t recording, const Event& event, int column);

    const FieldSurvey* survey_;
    QStringList headings_;
    FilterTerms terms_;
    /// Of the recording that was last asked about.
    std::optional<EventSpacing> spacing_;
    std::size_t spacedRecording_ = 0;
};

} // namespace chirpscope
