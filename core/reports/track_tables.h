#pragma once

#include "core/analysis/measurements.h"
#include "core/analysis/tracks/track.h"
#include "core/audio/recording.h"
#include "core/tables/table_writer.h"

namespace chirpscope {

// Throughout, `all` holds the tracks of one channel in ascending order of id.

/// The box around a track, with the track's id.
Event eventOf(const Track& track);

/// The table with one row for each point. Times count from `fromS`.
QByteArray pointHeadings(char separator);
QByteArray pointLines(const Track& track, char separator, double fromS = 0);
/// Writes that table whole or not at all. In a sequence, a column names the file in which each
/// track begins, and its times count from there; so do those of summaryTable().
void writePoints(const QString& path, const Recording& recording, std::span<const Track> tracks);

/// The energy distribution of each wanted track's separated sound, over its time and every
/// frequency.
std::vector<EnergyDistribution> measureAlone(const Signal& input, std::span<const Track> all,
                                             const std::vector<int>& wanted,
                                             const EnergySettings& settings, const Task& task);

/// Those of the energy distribution but its band, since that of the tracks has the same name.
SettingList settingsForMeasuringAlone();

std::vector<ValueColumn> summaryColumns(const std::optional<EnergySettings>& measured);

/// One row for each wanted track, as an event with its figures. With `measured`, the values of
/// measureAlone() follow, and the column `signal` says that they are of the separated sound.
TableExport summaryTable(const Recording& recording, std::span<const Track> all,
                         const std::vector<int>& wanted,
                         const std::optional<EnergySettings>& measured, const Task& task);

std::vector<int> idsOf(std::span<const Track> tracks);

} // namespace chirpscope
