#include "core/reports/survey/summary_key.h"

#include "core/base/error.h"
#include "core/base/number_text.h"
#include "core/document/nesting.h"
#include "core/document/verdicts.h"
#include "core/reports/survey/summary.h"
#include "core/tables/export_columns.h"

#include <QDate>

namespace chirpscope {
namespace {

const QStringList clockKeys{"date", "night", "hour"};
const QStringList sunKeys{"sunrise_hour", "sunset_hour"};
const QStringList boxKeys{"id", "parent", "begin_s", "end_s", "low_hz", "high_hz"};

QString boxCell(const Event& event, const QString& key) {
    if (key == "id" || key == parentColumn) {
        return key == "id" ? event.id : familyOf(event);
    }
    const std::optional<double> value = key == "begin_s"  ? event.time.low
                                        : key == "end_s"  ? event.time.high
                                        : key == "low_hz" ? event.lowHz
                                                          : event.highHz;
    return value ? QString::fromStdString(exactText(*value)) : QString();
}

QString clockCell(std::int64_t hour, const QString& key) {
    if (key == "hour") {
        return QString::number((hour % 24 + 24) % 24);
    }
    const auto dateAt = [](std::int64_t hours) {
        return ClockTime{hours * 3'600'000'000}.text().section('T', 0, 0);
    };
    if (key == "week") { // by the date of its Monday
        const QDate date = QDate::fromString(dateAt(hour), Qt::ISODate);
        return date.addDays(1 - date.dayOfWeek()).toString(Qt::ISODate);
    }
    // A night runs from noon to noon, and has the date of its evening.
    return dateAt(hour - (key == "night" ? 12 : 0));
}

/// The value of `column` in each recording, if all the events of each have one and the same.
/// Empty otherwise.
QStringList valuesByRecording(const FieldSurvey& survey, const QString& column) {
    QStringList values;
    for (const SurveyedRecording& recording : survey.recordings) {
        const QString first =
            recording.events.empty() ? QString() : recording.events.front().extras.value(column);
        for (const Event& event : recording.events) {
            if (first.isEmpty() || event.extras.value(column) != first) {
                return {};
            }
        }
        values << first;
    }
    return values;
}

/// Gives each recording that has no value the one on which the rest of its folder agree.
void shareWithinFolders(const FieldSurvey& survey, QStringList& values) {
    QHash<QString, QString> agreed;
    for (qsizetype index = 0; index < values.size(); ++index) {
        const QString& folder = survey.recordings[index].folder;
        if (const QString& value = values[index]; !value.isEmpty()) {
            agreed.insert(folder, agreed.value(folder, value) == value ? value : QString());
        }
    }
    for (qsizetype index = 0; index < values.size(); ++index) {
        if (values[index].isEmpty()) {
            values[index] = agreed.value(survey.recordings[index].folder);
        }
    }
}

QString knownKey(const FieldSurvey& survey, const QString& name) {
    const QStringList offered = summaryKeys(survey);
    const QStringList all = offered + boxKeys + sunKeys;
    const auto alike = std::ranges::find_if(
        all, [&](const QString& key) { return key.compare(name, Qt::CaseInsensitive) == 0; });
    if (alike == all.end()) {
        throw SettingError(QString("There is no column \"%1\" to count by. There are: %2.")
                               .arg(name, offered.join(", "))
                               .toStdString());
    }
    return all.contains(name) ? name : *alike;
}

} // namespace

bool hasCoordinates(const FieldSurvey& survey) {
    return std::ranges::any_of(survey.recordings, [](const SurveyedRecording& recording) {
        return recording.coordinates.has_value();
    });
}

QStringList summaryKeys(const FieldSurvey& survey) {
    QStringList keys =
        QStringList{"label"} + survey.recordingColumns.mid(0, 1) + clockKeys +
        QStringList{"minute", "week"} + (hasCoordinates(survey) ? sunKeys : QStringList()) +
        QStringList{"file", "folder", "channel", "next_label", "parent_label", "parent"} +
        survey.recordingColumns + survey.eventColumns;
    keys.removeDuplicates();
    return keys;
}

SummaryKey::SummaryKey(const FieldSurvey& survey, const QString& name, QStringList& warnings)
    : name_(knownKey(survey, name)) {
    const bool inTable = survey.eventColumns.contains(name_);
    QStringList own;
    for (const SurveyedRecording& recording : survey.recordings) {
        own << (name_ == "file"     ? recording.file
                : name_ == "folder" ? recording.folder
                                    : recording.columns.value(name_));
    }
    const bool hasClock = survey.eventColumns.contains(clockColumn) ||
                          std::ranges::any_of(survey.recordings, [](const auto& recording) {
                              return recording.start.has_value();
                          });
    const bool hasOwn = own.count(QString()) < own.size();
    if (name_ == "label" || (boxKeys.contains(name_) && !(inTable && name_ == parentColumn))) {
        source_ = Source::Event;
    } else if (name_ == "next_label" && !inTable) {
        source_ = Source::NextEvent;
    } else if (name_ == "parent_label" && !inTable) {
        source_ = Source::Parent;
    } else if (name_ == "channel") {
        source_ = Source::Channel;
    } else if (name_ == "minute" && !inTable && !hasOwn) {
        source_ = Source::Minute;
    } else if (sunKeys.contains(name_) && !inTable && !hasOwn) {
        if (!hasCoordinates(survey)) {
            throw SettingError(name_.toStdString() +
                               " needs the sites' latitude and longitude. Give them on the page "
                               "Sites, or with --deployments.");
        }
        source_ = Source::Sun;
        sunEvent_ = name_ == sunKeys.front() ? SunEvent::Rise : SunEvent::Set;
    } else if ((clockKeys.contains(name_) && hasClock) ||
               ((clockKeys.contains(name_) || name_ == "week") && !inTable)) {
        source_ = Source::Clock;
    } else if (!inTable || name_ == "file" || (name_ == "folder" && hasOwn)) {
        takeFromRecordings(own);
    } else if (own = valuesByRecording(survey, name_);
               !own.empty() &&
               std::ranges::any_of(survey.recordings, &SurveyedRecording::hasLength)) {
        const qsizetype silent = own.count(QString());
        shareWithinFolders(survey, own);
        takeFromRecordings(own);
        warnings << QString("The column \"%1\" has one value in each recording, so each value is "
                            "given the time of its own recordings.")
                            .arg(name_) +
                        (silent == 0 ? QString()
                                     : QString(" Those without events (%1) take the value of the "
                                               "rest of their folder, if it has only one.")
                                           .arg(silent));
    } else {
        isExtra_ = true;
    }
}

void SummaryKey::takeFromRecordings(const QStringList& values) {
    source_ = Source::Recording;
    for (const QString& value : values) {
        ofRecording_.push_back(numberOf(value));
    }
}

int SummaryKey::numberAt(const SurveyMoment& moment) {
    if (source_ == Source::Recording) {
        return ofRecording_[moment.recording];
    }
    if (source_ == Source::Channel) {
        return numberOf(QString::number(moment.channel));
    }
    if (isMinute()) {
        return numberOf(moment.hours.minute ? QString::number(*moment.hours.minute) : QString());
    }
    std::optional<std::int64_t> hour = moment.hours.ofClock;
    if (sunEvent_) {
        hour = moment.hours.ofSun.at(static_cast<std::size_t>(*sunEvent_));
    }
    if (!hour) {
        return numberOf(QString());
    }
    if (!ofHour_.contains(*hour)) {
        ofHour_.insert(*hour,
                       numberOf(sunEvent_ ? QString::number(*hour) : clockCell(*hour, name_)));
    }
    return ofHour_[*hour];
}

int SummaryKey::numberOf(const Event& event, const QString& nextLabel, const QString& parentLabel) {
    if (source_ != Source::Event) {
        return numberOf(needsNextEvent() ? nextLabel : parentLabel);
    }
    return numberOf(isExtra_            ? cellOf(event, name_)
                    : name_ == u"label" ? event.label
                                        : boxCell(event, name_));
}

int SummaryKey::numberOf(const QString& value) {
    if (const auto known = numbers_.constFind(value); known != numbers_.cend()) {
        return *known;
    }
    // An accent may be part of its letter or follow it, and both look the same.
    const QString composed = value.normalized(QString::NormalizationForm_C);
    if (!numbers_.contains(composed)) {
        numbers_.insert(composed, static_cast<int>(values_.size()));
        values_ << value;
    }
    return *numbers_.insert(value, numbers_.value(composed));
}

std::vector<int> ranksOf(const QStringList& values) {
    std::vector<std::tuple<bool, double, QString, int>> order;
    for (int number = 0; const QString& value : values) {
        order.emplace_back(value.isEmpty(), parseNumber(value.toStdString()).value_or(HUGE_VAL),
                           naturalSortKey(value), number++);
    }
    std::ranges::sort(order);
    std::vector<int> places(order.size());
    for (int place = 0; const auto& entry : order) {
        places[std::get<3>(entry)] = place++;
    }
    return places;
}

} // namespace chirpscope
