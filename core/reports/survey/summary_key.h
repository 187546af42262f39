#pragma once

#include "core/reports/survey/survey.h"

#include <QHash>

namespace chirpscope {

/// Where and when something was recorded.
struct SurveyMoment {
    std::size_t recording = 0;
    /// Whole hours since the recorder's clock read 1970-01-01 00:00.
    std::optional<std::int64_t> hour{};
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
        return source_ == Source::Recording || source_ == Source::Clock ||
               source_ == Source::Channel;
    }
    bool needsClock() const { return source_ == Source::Clock; }
    bool needsNextEvent() const { return source_ == Source::NextEvent; }
    bool isChannel() const { return source_ == Source::Channel; }

    /// For a key that divides the time.
    int numberAt(const SurveyMoment& moment);
    /// For any other. `nextLabel` counts only for a key that needs the next event.
    int numberOf(const Event& event, const QString& nextLabel, const QString& parentLabel);
    int numberOf(const QString& value);

    /// By number.
    const QStringList& values() const { return values_; }
    /// The place of each of them in a sorted table.
    std::vector<int> ranks() const;

private:
    enum class Source { Recording, Clock, Channel, Event, NextEvent, Parent };

    void takeFromRecordings(const QStringList& values);

    QString name_;
    Source source_ = Source::Event;
    bool isExtra_ = false;
    std::vector<int> ofRecording_;
    QHash<std::int64_t, int> ofHour_;
    QStringList values_;
    QHash<QString, int> numbers_;
};

} // namespace chirpscope
