#pragma once

#include <QString>

#include <cstdint>
#include <optional>

namespace chirpscope {

/// A reading of a recorder's clock. It never passes through the computer's own time zone.
struct ClockTime {
    /// Since the clock read 1970-01-01 00:00.
    std::int64_t microseconds = 0;
    /// "Z" or "+01:00"; empty if the recorder did not say.
    QString zone{};

    /// ISO 8601, also as recorders bend it: a space for the T, `+0100`, any number of decimals.
    static std::optional<ClockTime> parse(const QString& text);

    ClockTime after(double seconds) const;
    /// Since 1970-01-01 00:00 UTC. A time with no zone is taken to be in UTC.
    std::int64_t utcMicroseconds() const;
    /// Zones count only if both times have one.
    double secondsUntil(const ClockTime& other) const;
    /// ISO 8601 with `decimals` (0 to 6) decimals, or by default as many as it takes.
    QString text(std::optional<int> decimals = {}) const;
};

} // namespace chirpscope
