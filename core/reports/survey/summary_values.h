#pragma once

#include "core/reports/survey/summary.h"

namespace chirpscope {

/// One of the columns of numbers that a summary describes.
class SummaryValues {
public:
    /// Throws SettingError if neither `survey` nor `picked` has a column of that name. They must
    /// outlive this, and the second may be null.
    SummaryValues(const FieldSurvey& survey, const PickedEvents* picked, const QString& name);

    const QString& name() const { return name_; }
    /// Empty cells are left out, and so are those that hold no number.
    ValueSummary of(std::span<const SurveyedEvent> events);
    /// Tells of the cells so far that held something other than a number.
    QStringList warnings() const;

private:
    std::optional<double> numberOf(const Event& event);

    const FieldSurvey* survey_;
    const PickedEvents* picked_;
    qsizetype pickedColumn_;
    QString name_;
    bool isExtra_ = false;
    qint64 words_ = 0;
    QString firstWord_;
};

} // namespace chirpscope
