#include "core/reports/survey/survey_clock.h"

namespace chirpscope {
namespace {

constexpr std::int64_t microsecondsInMinute = 60'000'000;
constexpr std::int64_t microsecondsInHour = 60 * microsecondsInMinute;
constexpr std::int64_t microsecondsInDay = 24 * microsecondsInHour;

std::int64_t wholeUnits(std::int64_t microseconds, std::int64_t unit) {
    return microseconds / unit - (microseconds % unit < 0 ? 1 : 0);
}

} // namespace

SurveyHours SurveyClock::hoursAt(const ClockTime& time) {
    if (const std::int64_t since = time.microseconds - lastTime_.microseconds;
        since >= 0 && since < last_.lasting && time.zone == lastTime_.zone) {
        SurveyHours hours = last_;
        hours.lasting -= since;
        return hours;
    }
    // Summer time begins and ends on the hour, so an hour's zone is that of its start.
    const auto& zone = recording_->clock.timeZone;
    const ClockTime local = zone ? zone->local(time) : time;
    SurveyHours hours{wholeUnits(local.microseconds, microsecondsInHour)};
    hours.lasting = (*hours.ofClock + 1) * microsecondsInHour - local.microseconds;
    if (tellsMinutes_) {
        const std::int64_t minutes = wholeUnits(local.microseconds, microsecondsInMinute);
        hours.minute = static_cast<int>(minutes - 60 * *hours.ofClock);
        hours.lasting = (minutes + 1) * microsecondsInMinute - local.microseconds;
    }
    if (recording_->coordinates && !local.zone.isEmpty()) {
        for (const SunEvent event : wanted_) {
            addSunHour(event, local.utcMicroseconds(), hours);
        }
    }
    lastTime_ = time;
    return last_ = hours;
}

void SurveyClock::addSunHour(SunEvent event, std::int64_t utc, SurveyHours& hours) {
    // Far enough that whatever lies beyond is more than a day away, at any longitude.
    constexpr int daysAround = 3;
    constexpr std::int64_t never = 10 * microsecondsInDay;
    std::int64_t since = never;
    std::int64_t until = never;
    const std::int64_t today = wholeUnits(utc, microsecondsInDay);
    for (std::int64_t day = today - daysAround; day <= today + daysAround; ++day) {
        const auto [entry, isNew] = sunTimes_.try_emplace({event, day});
        if (const auto seconds =
                isNew ? timeOfSunEvent(event, *recording_->coordinates, day) : std::nullopt) {
            entry->second = std::llround(*seconds) * 1'000'000;
        }
        if (const std::optional<std::int64_t> time = entry->second; time && *time <= utc) {
            since = std::min(since, utc - *time);
        } else if (time) {
            until = std::min(until, *time - utc);
        }
    }
    const std::int64_t offset = since < until ? since : -until;
    const std::int64_t hour = wholeUnits(offset, microsecondsInHour);
    if (hour >= -24 && hour < 24) {
        hours.ofSun.at(static_cast<std::size_t>(event)) = static_cast<int>(hour);
    }
    hours.lasting = std::min(hours.lasting, (hour + 1) * microsecondsInHour - offset);
    if (since < until) { // from half way, the next one is the nearest
        hours.lasting = std::min(hours.lasting, (until - since + 1) / 2);
    }
}

} // namespace chirpscope
