#include "core/audio/time_zone.h"

#include "core/base/error.h"

#include <QDateTime>
#include <QHash>
#include <QRegularExpression>

#include <cmath>
#include <mutex>

namespace chirpscope {
namespace {

QString offsetText(int seconds) {
    const int minutes = std::abs(seconds) / 60;
    return QString::asprintf("%c%02d:%02d", seconds < 0 ? '-' : '+', minutes / 60, minutes % 60);
}

/// In seconds. A spreadsheet makes "+10:00" into "10:00:00", and "+10" into "10".
std::optional<int> fixedOffsetIn(const QString& text) {
    static const QRegularExpression pattern(
        R"(^(?:UTC|GMT)?_?(?<sign>[+-]?)_?(?<h>\d\d?))"
        R"((?::?(?<m>[0-5]\d)(?::00)?|[.,](?<part>0|00|25|5|50|75))?$)",
        QRegularExpression::CaseInsensitiveOption);
    if (QStringList{"Z", "UTC", "GMT"}.contains(text, Qt::CaseInsensitive)) {
        return 0;
    }
    const auto match = pattern.match(text);
    const int minutes = 60 * match.captured("h").toInt() + match.captured("m").toInt() +
                        match.captured("part").leftJustified(2, '0').toInt() * 60 / 100;
    if (!match.hasMatch() || minutes > 14 * 60) {
        return std::nullopt;
    }
    return (match.captured("sign") == "-" ? -60 : 60) * minutes;
}

/// Invalid if no place has that name. Each zone's rules are loaded once.
QTimeZone placeNamed(const QString& text) {
    struct Loaded {
        std::mutex mutex;
        QHash<QString, QTimeZone> zones;
    };
    static auto* const loaded = new Loaded; // workers may outlast the statics
    const QString key = text.toCaseFolded();
    const std::scoped_lock lock(loaded->mutex);
    if (!loaded->zones.contains(key) && text.contains('/')) {
        for (const QByteArray& id : QTimeZone::availableTimeZoneIds()) {
            if (QString::fromLatin1(id).toCaseFolded() == key) {
                loaded->zones.insert(key, QTimeZone(id));
            }
        }
        // Qt lists only the present name of a zone, but also knows Asia/Calcutta and US/Eastern.
        static const QRegularExpression plainName(R"(^[A-Za-z]+(/[A-Za-z_-]+){1,2}$)");
        if (!loaded->zones.contains(key) && text.contains(plainName)) {
            loaded->zones.insert(key, QTimeZone(text.toLatin1()));
        }
    }
    return loaded->zones.value(key);
}

} // namespace

TimeZone::TimeZone(const QString& text) {
    const QString tidy = text.simplified().replace(' ', '_').replace(QChar(0x2212), '-');
    if (const std::optional<int> offset = fixedOffsetIn(tidy)) {
        fixedOffsetS_ = *offset;
        name_ = *offset == 0 ? "UTC" : offsetText(*offset);
        return;
    }
    place_ = placeNamed(tidy);
    if (!place_.isValid()) {
        throw SettingError('"' + text.left(60).toStdString() +
                           "\" is not a time zone. Give an offset such as +10:00, or a name such "
                           "as Australia/Brisbane.");
    }
    name_ = QString::fromLatin1(place_.id());
}

std::optional<TimeZone> TimeZone::named(const QString& text) {
    try {
        return text.isEmpty() ? std::nullopt : std::optional(TimeZone(text));
    } catch (const SettingError&) {
        return std::nullopt;
    }
}

int TimeZone::offsetAt(std::int64_t utcMicroseconds) const {
    if (!place_.isValid()) {
        return fixedOffsetS_;
    }
    const int seconds =
        QDateTime::fromMSecsSinceEpoch(utcMicroseconds / 1000, place_).offsetFromUtc();
    return seconds / 60 * 60; // ISO 8601 has no room for the seconds of a mean solar time
}

ClockTime TimeZone::local(const ClockTime& time) const {
    constexpr std::int64_t second = 1'000'000;
    constexpr std::int64_t day = 86'400 * second;
    std::int64_t utc = time.utcMicroseconds();
    if (time.zone.isEmpty()) {
        const int before = offsetAt(time.microseconds - day);
        const int after = offsetAt(time.microseconds + day);
        const auto fits = [&](int offset) {
            return offsetAt(time.microseconds - offset * second) == offset;
        };
        utc -= (fits(before) || !fits(after) ? before : after) * second;
    }
    const int offset = offsetAt(utc);
    return {utc + offset * second, name_ == u"UTC" ? "Z" : offsetText(offset)};
}

} // namespace chirpscope
