#pragma once

#include "core/tables/table_recordings.h"

// The steps of fitToRecordings() that turn other times into seconds from a recording's start.
namespace chirpscope {

/// `time` to the nanosecond, without the binary error of a sum.
Interval tidiedTimes(Interval time);

/// Moves each event to the recording that covers the clock time in its column `heading`. One that
/// none covers is left out with a warning. Throws Error if that leaves none.
void placeByClock(TableImport& imported, const QString& heading, TableRecordings& recordings);

/// An event whose sample rate is unknown is left out with a warning. Throws Error if that leaves
/// none.
void turnSamplesIntoSeconds(TableImport& imported, TableRecordings& recordings);

/// Raven's times run along the joined files. With no offsets, the files' lengths place them: as
/// the table states them, or those of the recordings in their own order or in the table's.
void splitJoinedTimes(TableImport& imported, TableRecordings& recordings);

} // namespace chirpscope
