#pragma once

#include "core/audio/clock_time.h"
#include "core/tables/event_rows.h"

namespace chirpscope {

/// Finds the columns that name the recordings or hold clock times, by what their cells hold. The
/// other guesses are made for a whole study, in study_reading.h.
void guessColumns(EventRows& source);

/// A cell's date and time of day, with the year first.
std::optional<ClockTime> clockTimeIn(QStringView cell);

/// Whether `cell` ends in the extension of a recording.
bool namesASoundFile(QStringView cell);

/// Whether a column of this name is likely to be about recordings.
bool speaksOfRecordings(const QString& heading);

} // namespace chirpscope
