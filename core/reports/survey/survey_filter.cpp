#include "core/reports/survey/survey_filter.h"

#include "core/base/error.h"
#include "core/base/number_text.h"
#include "core/document/verdicts.h"

namespace chirpscope {
namespace {

/// The columns that every event has, in the order of filterHeadings().
enum class FilterColumn {
    Id,
    File,
    Label,
    Parent,
    Candidate,
    Channel,
    Begin,
    End,
    Low,
    High,
    Duration,
    Gap,
    Interval,
    GapAny,
    IntervalAny,
    Count
};

bool holdsText(int column) {
    return column < static_cast<int>(FilterColumn::Candidate) ||
           column >= static_cast<int>(FilterColumn::Count);
}

QStringList filterHeadings(const FieldSurvey& survey) {
    const bool hasOwnParent = survey.eventColumns.contains(parentColumn, Qt::CaseInsensitive);
    QStringList headings{
        "id",        "file",    "label",   hasOwnParent ? "parent_event" : "parent",
        "candidate", "channel", "begin_s", "end_s",
        "low_hz",    "high_hz"};
    for (const ValueColumn& column : timingColumns()) {
        headings << column.name;
    }
    headings << survey.recordingColumns << survey.eventColumns;
    for (const QStringView column : reviewColumns) {
        headings << column.toString();
    }
    headings.removeDuplicates();
    return headings;
}

} // namespace

SurveyFilter::SurveyFilter(const FieldSurvey& survey, const QString& text)
    : survey_(&survey), headings_(filterHeadings(survey)), terms_(text, headings_) {}

void SurveyFilter::requireKnownColumns() const {
    if (const std::optional<QString>& name = terms_.unknownColumn()) {
        throw SettingError(QString("There is no column \"%1\" to filter by. There are: %2. For "
                                   "measurements, give the table that `measure` writes.")
                               .arg(*name, headings_.join(", "))
                               .toStdString());
    }
}

bool SurveyFilter::accepts(std::size_t recording, const Event& event) {
    const auto hasWord = [&](const FilterTerms::Term& word) {
        const SurveyedRecording& own = survey_->recordings[recording];
        const auto has = [&](const QString& text) { return word.isIn(text); };
        return has(event.label) || has(event.id) || std::ranges::any_of(event.extras, has) ||
               has(own.file) || has(own.site) || has(own.notes);
    };
    const auto asText = [&](int column) {
        if (holdsText(column)) {
            return textAt(recording, event, column);
        }
        const std::optional<double> number = numberAt(recording, event, column);
        return number ? QString::fromStdString(exactText(*number)) : QString();
    };
    const auto asNumber = [&](int column) {
        return holdsText(column) ? parseNumber(textAt(recording, event, column).toStdString())
                                 : numberAt(recording, event, column);
    };
    return terms_.accepts(hasWord, asText, asNumber);
}

bool SurveyFilter::admitsLabel(const QString& label) const {
    return std::ranges::all_of(terms_.terms(), [&](const FilterTerms::Term& term) {
        if (term.column < 0) {
            return !term.isIn(label) || term.holdsIfFound(true);
        }
        return term.column != static_cast<int>(FilterColumn::Label) ||
               (term.number ? term.holdsFor(parseNumber(label.toStdString()))
                            : term.holdsFor(label));
    });
}

bool SurveyFilter::choosesRecordings() const {
    return std::ranges::any_of(terms_.terms(), [this](const FilterTerms::Term& term) {
        return term.column == static_cast<int>(FilterColumn::File) ||
               survey_->recordingColumns.contains(headings_.value(term.column));
    });
}

bool SurveyFilter::hasWords(const QString& label) const {
    // A word that is in no label is there to choose files, sites or notes.
    const auto choosesLabels = [this](const FilterTerms::Term& word) {
        return std::ranges::any_of(survey_->labels,
                                   [&](const QString& any) { return word.isIn(any); });
    };
    return std::ranges::all_of(terms_.terms(), [&](const FilterTerms::Term& term) {
        return term.column >= 0 || term.holdsIfFound(term.isIn(label)) || !choosesLabels(term);
    });
}

QString SurveyFilter::textAt(std::size_t recording, const Event& event, int column) const {
    const SurveyedRecording& own = survey_->recordings[recording];
    if (column >= static_cast<int>(FilterColumn::Count)) {
        const QString& heading = headings_[column];
        return survey_->recordingColumns.contains(heading) ? own.columns.value(heading)
               : survey_->eventColumns.contains(heading)   ? cellOf(event, heading)
                                                           : reviewCellOf(event, heading);
    }
    return *std::array{&event.id, &own.file, &event.label, &event.parent}.at(column);
}

std::optional<double> SurveyFilter::numberAt(std::size_t recording, const Event& event,
                                             int column) {
    using enum FilterColumn;
    switch (static_cast<FilterColumn>(column)) {
    case Candidate:
        return event.isCandidate() ? event.score : std::nullopt;
    case Channel:
        return event.channel;
    case Begin:
        return event.time.low;
    case End:
        return event.time.high;
    case Low:
        return event.lowHz;
    case High:
        return event.highHz;
    case Duration:
        return event.time.size();
    default:
        if (!spacing_ || spacedRecording_ != recording) {
            const std::span<const Event> events = survey_->recordings[recording].events;
            spacing_.emplace(std::vector(events.begin(), events.end()), survey_->thresholds);
            spacedRecording_ = recording;
        }
        return spacing_->of(event)[column - static_cast<int>(Duration)];
    }
}

} // namespace chirpscope
