#pragma once

#include "core/audio/clock_time.h"

#include <QTimeZone>

namespace chirpscope {

/// A fixed offset from UTC, or a place's zone with its summer time. Any thread may use it.
class TimeZone {
public:
    /// Takes "+10:00", "UTC-5" or "Australia/Brisbane", in any letter case. Throws SettingError for
    /// anything else, such as "EST", which means different things in different countries.
    explicit TimeZone(const QString& text);
    /// Empty for text that names no zone, and for none.
    static std::optional<TimeZone> named(const QString& text);

    /// "+10:00", "UTC" or "Australia/Brisbane".
    const QString& name() const { return name_; }
    /// `time` as the clocks of this zone read it. A time that states no zone is taken to be in this
    /// one: in the hour that comes twice in autumn, it is the first.
    ClockTime local(const ClockTime& time) const;

private:
    int offsetAt(std::int64_t utcMicroseconds) const;

    QString name_;
    int fixedOffsetS_ = 0;
    /// Invalid for a fixed offset.
    QTimeZone place_;
};

} // namespace chirpscope
