#include "core/reports/survey/summary_values.h"

#include "core/base/error.h"
#include "core/base/number_text.h"
#include "core/document/verdicts.h"
#include "core/tables/number_cells.h"

namespace chirpscope {

SummaryValues::SummaryValues(const FieldSurvey& survey, const PickedEvents* picked,
                             const QString& name)
    : survey_(&survey), picked_(picked),
      pickedColumn_(picked != nullptr ? picked->columns.indexOf(name) : -1), name_(name) {
    if (pickedColumn_ >= 0) {
        return;
    }
    QStringList all =
        QStringList{"duration_s", "begin_s", "end_s", "low_hz", "high_hz"} + survey.eventColumns;
    all.removeDuplicates();
    const auto alike = std::ranges::find_if(
        all, [&](const QString& one) { return one.compare(name, Qt::CaseInsensitive) == 0; });
    if (alike == all.end()) {
        throw SettingError(QString("There is no column \"%1\" to summarise. There are: %2. For "
                                   "measurements, give the table that `measure` writes.")
                               .arg(name, all.join(", "))
                               .toStdString());
    }
    name_ = all.contains(name) ? name : *alike;
    isExtra_ = survey.eventColumns.contains(name_);
}

std::optional<double> SummaryValues::numberOf(const Event& event) {
    if (!isExtra_) {
        return name_ == u"duration_s" ? event.time.size()
               : name_ == u"begin_s"  ? event.time.low
               : name_ == u"end_s"    ? event.time.high
               : name_ == u"low_hz"   ? event.lowHz
                                      : event.highHz;
    }

    const QString cell = cellOf(event, name_).trimmed();
    if (marksNoValue(cell)) {
        return std::nullopt;
    }
    const std::optional<double> number = parseNumber(cell.toStdString());
    if (!number && words_++ == 0) {
        firstWord_ = cell;
    }
    return number;
}

ValueSummary SummaryValues::of(std::span<const SurveyedEvent> events) {
    std::vector<double> numbers;
    for (const SurveyedEvent at : events) {
        const auto number = pickedColumn_ >= 0
                                ? picked_->values.at(at)[pickedColumn_]
                                : numberOf(survey_->recordings[at.recording].events[at.event]);
        if (number) {
            numbers.push_back(*number);
        }
    }
    return ValueSummary::of(std::move(numbers));
}

QStringList SummaryValues::warnings() const {
    if (words_ == 0) {
        return {};
    }
    return {QString(R"(Cells of "%1" that hold no number, such as "%2", are left out (%3).)")
                .arg(name_, firstWord_.left(40), QString::number(words_))};
}

} // namespace chirpscope
