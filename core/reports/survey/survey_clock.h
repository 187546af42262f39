#pragma once

#include "core/reports/survey/survey.h"

#include <array>

namespace chirpscope {

/// The hour in which something happened, by the clock and by the sun.
struct SurveyHours {
    /// Whole hours since the local clock read 1970-01-01 00:00.
    std::optional<std::int64_t> ofClock{};
    /// From 0 to 59, within that hour. Only a clock that tells minutes gives it.
    std::optional<int> minute{};
    /// Whole hours since the nearest sunrise and sunset, by SunEvent. Each is empty without
    /// coordinates or a zone, and if the sun does not rise or set within a day of that time.
    std::array<std::optional<int>, 2> ofSun{};
    /// They all stay the same for this many microseconds.
    std::int64_t lasting = 0;
};

/// Tells the hours of times at one recording's site.
class SurveyClock {
public:
    /// `recording` must outlive it. It follows only the sun's events that are `wanted`.
    SurveyClock(const SurveyedRecording& recording, std::vector<SunEvent> wanted, bool tellsMinutes)
        : recording_(&recording), wanted_(std::move(wanted)), tellsMinutes_(tellsMinutes) {}

    /// `time` has been corrected.
    SurveyHours hoursAt(const ClockTime& time);

private:
    void addSunHour(SunEvent event, std::int64_t utc, SurveyHours& hours);

    const SurveyedRecording* recording_;
    std::vector<SunEvent> wanted_;
    bool tellsMinutes_;
    /// In microseconds of UTC, by the event and the day.
    std::map<std::pair<SunEvent, std::int64_t>, std::optional<std::int64_t>> sunTimes_;
    /// The last answer, which serves the events that follow within its hour.
    ClockTime lastTime_;
    SurveyHours last_;
};

} // namespace chirpscope
