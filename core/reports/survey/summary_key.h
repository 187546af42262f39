#pragma once

#include "core/reports/survey/survey_clock.h"

#include <QHash>

namespace chirpscope {

/// Where and when something was recorded.
struct SurveyMoment {
    std::size_t recording = 0;
    SurveyHours hours{};
    int channel = 1;
};

/// One of the things that a summary groups by. It numbers its values as it meets them.
class SummaryKey {
public:
    /// Throws SettingError if `survey`, which must outlive this, has nothing of that name.
    SummaryKey(const FieldSurvey& survey, const QString& name, QStringList& warnings);

    const QString& name() const { return name_; }
    /// Whether it divides the time recorded, as a site does and a label does not.
    bool dividesTime() const {
        return source_ == Source::Recording || needsClock() || source_ == Source::Channel;
    }
    bool needsClock() const { return source_ == Source::Clock || isMinute() || sunEvent_; }
    bool isMinute() const { return source_ == Source::Minute; }
    /// That from which it counts hours, if any.
    std::optional<SunEvent> sunEvent() const { return sunEvent_; }
    bool needsNextEvent() const { return source_ == Source::NextEvent; }
    bool isChannel() const { return source_ == Source::Channel; }

    /// For a key that divides the time.
    int numberAt(const SurveyMoment& moment);
    /// For any other. `nextLabel` counts only for a key that needs the next event.
    int numberOf(const Event& event, const QString& nextLabel, const QString& parentLabel);
    int numberOf(const QString& value);

    /// By number.
    const QStringList& values() const { return values_; }

private:
    enum class Source { Recording, Clock, Minute, Sun, Channel, Event, NextEvent, Parent };

    void takeFromRecordings(const QStringList& values);

    QString name_;
    Source source_ = Source::Event;
    bool isExtra_ = false;
    std::optional<SunEvent> sunEvent_;
    std::vector<int> ofRecording_;
    QHash<std::int64_t, int> ofHour_;
    QStringList values_;
    QHash<QString, int> numbers_;
};

/// The place of each of a key's values in a sorted table: numbers as numbers, and empty ones last.
std::vector<int> ranksOf(const QStringList& values);

} // namespace chirpscope
