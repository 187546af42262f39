#include "core/audio/clock_time.h"

#include <QDateTime>
#include <QRegularExpression>

#include <algorithm>
#include <cmath>

namespace chirpscope {
namespace {

constexpr std::int64_t microsecondsInSecond = 1'000'000;
constexpr std::int64_t secondsInDay = 86'400;
const QDate firstDay(1970, 1, 1);

std::int64_t floorDivide(std::int64_t value, std::int64_t by) {
    return value / by - (value % by < 0 ? 1 : 0);
}

int secondsAheadOfUtc(const QString& zone) {
    const int seconds = zone.mid(1, 2).toInt() * 3600 + zone.mid(4).toInt() * 60;
    return zone.startsWith('-') ? -seconds : seconds;
}

} // namespace

std::optional<ClockTime> ClockTime::parse(const QString& text) {
    static const QRegularExpression pattern(
        R"(^(\d{4})-(\d\d)-(\d\d)[T ](\d\d):(\d\d):(\d\d)(?:[.,](\d+))? ?)"
        R"((?:(Z)|([+-])(\d\d?)(?::?([0-5]\d))?)?$)");
    if (text.isEmpty()) {
        return std::nullopt;
    }
    const auto match = pattern.match(text.trimmed());
    const auto number = [&](int group) { return match.captured(group).toInt(); };
    const QDate date(number(1), number(2), number(3));
    const QTime time(number(4), number(5), number(6));
    if (!date.isValid() || !time.isValid() || number(10) > 14) {
        return std::nullopt;
    }
    const std::int64_t seconds = firstDay.daysTo(date) * secondsInDay + QTime(0, 0).secsTo(time);
    return ClockTime{
        seconds * microsecondsInSecond + match.captured(7).leftJustified(6, '0', true).toInt(),
        match.hasCaptured(9)
            ? match.captured(9) + QString::asprintf("%02d:%02d", number(10), number(11))
            : match.captured(8)};
}

ClockTime ClockTime::after(double seconds) const {
    constexpr double farthest = 1e11;
    return {microseconds + std::llround(std::clamp(seconds, -farthest, farthest) * 1e6), zone};
}

std::int64_t ClockTime::utcMicroseconds() const {
    return microseconds - secondsAheadOfUtc(zone) * microsecondsInSecond;
}

double ClockTime::secondsUntil(const ClockTime& other) const {
    const int shift = zone.isEmpty() || other.zone.isEmpty()
                          ? 0
                          : secondsAheadOfUtc(zone) - secondsAheadOfUtc(other.zone);
    return static_cast<double>(other.microseconds - microseconds) / 1e6 + shift;
}

QString ClockTime::text(std::optional<int> decimals) const {
    const int most = decimals.value_or(6);
    const std::int64_t rounded = microseconds + std::llround(std::pow(10, 6 - most)) / 2;
    const std::int64_t seconds = floorDivide(rounded, microsecondsInSecond);
    const std::int64_t days = floorDivide(seconds, secondsInDay);
    QString fraction =
        QString::number(rounded - seconds * microsecondsInSecond).rightJustified(6, '0').left(most);
    while (!decimals && fraction.endsWith("000")) {
        fraction.chop(3);
    }
    const QTime time = QTime(0, 0).addSecs(static_cast<int>(seconds - days * secondsInDay));
    return firstDay.addDays(days).toString(Qt::ISODate) + 'T' + time.toString(Qt::ISODate) +
           (fraction.isEmpty() ? "" : '.' + fraction) + zone;
}

} // namespace chirpscope
