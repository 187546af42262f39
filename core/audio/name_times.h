#pragma once

#include "core/audio/clock_time.h"

#include <QRegularExpression>

namespace chirpscope {

/// The first valid time that `pattern` finds. Its groups are named Y, M, D, h, m and s, and perhaps
/// y for a year of two digits, b for the name of a month, j for the day of the year, f for the
/// decimals, z or utc for the zone, or unix for the seconds since 1970.
std::optional<ClockTime> firstTime(const QRegularExpression& pattern, const QString& text);

/// The start time in a file's name, in any of the forms that recorders use.
std::optional<ClockTime> timeInName(const QString& name);

/// ClockRules::namePattern as a pattern for firstTime(). Throws SettingError if it is not one.
QRegularExpression compiledNamePattern(const QString& pattern);

} // namespace chirpscope
