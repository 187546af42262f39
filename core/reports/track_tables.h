#pragma once

#include "core/analysis/measurements.h"
#include "core/analysis/tracks/track.h"
#include "core/audio/recording.h"
#include "core/tables/table_writer.h"

#include <cmath>

namespace chirpscope {

// Throughout, `all` holds the tracks of one channel in ascending order of id.

/// Calls, if there are some and nothing else.
TrackLevel levelOf(std::span<const Track> tracks);

/// The box around a track, or around all of a call's harmonics or its noisy band up to `topHz`,
/// with its id. The label is the call's, or else its kind if that is not "call".
Event eventOf(const Track& track, double topHz = HUGE_VAL);

/// The table with one row for each point. Times count from `fromS`. A noisy call has no
/// fundamental, and so no rows.
QByteArray pointHeadings(TrackLevel level, char separator);
QByteArray pointLines(TrackLevel level, const Track& track, char separator, double fromS = 0);
/// Writes that table whole or not at all. In a sequence, a column names the file in which each
/// track begins, and its times count from there; so do those of summaryTable().
void writePoints(const QString& path, const Recording& recording, std::span<const Track> tracks);

/// The energy distribution of each wanted track's separated sound, over its time and every
/// frequency. Nothing more is removed from that sound, whatever the settings say.
std::vector<EnergyDistribution> measureAlone(const Signal& input, std::span<const Track> all,
                                             const std::vector<int>& wanted,
                                             const EnergySettings& settings, const Task& task);

/// Those of the energy distribution but its band, since that of the tracks has the same name.
SettingList settingsForMeasuringAlone();

std::vector<ValueColumn> summaryColumns(TrackLevel level, Removal removal,
                                        const std::optional<EnergySettings>& measured);

/// The sound in which tracks were traced, and what had been taken out of it.
struct TracedSound {
    const Signal& signal;
    Removal removal;
};

/// One row for each wanted track, as an event with its figures. With `measured`, the values of
/// measureAlone() follow, and the column `signal` says that they are of the separated sound.
/// `callers` goes into the column `least_callers`.
TableExport summaryTable(TrackLevel level, const Recording& recording, const TracedSound& sound,
                         std::span<const Track> all, const std::vector<int>& wanted, int callers,
                         const std::optional<EnergySettings>& measured, const Task& task);

std::vector<int> idsOf(std::span<const Track> tracks);

} // namespace chirpscope
