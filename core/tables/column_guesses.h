#pragma once

#include "core/audio/clock_time.h"
#include "core/tables/event_rows.h"

namespace chirpscope {

/// Gives meanings to the columns whose headings are unknown, by what their cells hold. Warns of
/// each guess, and of columns that look like a band and stay unused.
void guessColumns(EventRows& source);

/// A cell's date and time of day, with the year first.
std::optional<ClockTime> clockTimeIn(QStringView cell);

/// Whether `cell` ends in the extension of a recording.
bool namesASoundFile(QStringView cell);

/// Whether a column of this name is likely to be about recordings.
bool speaksOfRecordings(const QString& heading);

} // namespace chirpscope
