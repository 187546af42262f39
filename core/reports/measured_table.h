#pragma once

#include "core/analysis/measurements.h"
#include "core/audio/recording.h"
#include "core/events/table_writer.h"

namespace chirpscope {

/// Measures one event of `recording`. The panel, the table, the exports and the command line all
/// come through here. An event on a channel that the recording lacks gets a warning and no values.
EnergyDistribution measureEvent(const Recording& recording, const Event& event,
                                const EnergySettings& settings, const Task& task);

/// The headings of measurements(), for a table made with `settings`.
std::vector<ValueColumn> measurementColumns(const EnergySettings& settings);

struct MeasuredEvent {
    /// With its file's name, and its band filled in.
    Event event;
    MeasuredValues values;
    /// Each names the event.
    QStringList warnings;
    /// The envelope, spectrum and contours as one JSON object, if they were asked for.
    QByteArray vectors;
};

struct MeasureOptions {
    EnergySettings settings{};
    bool withVectors = false;
};

/// Measures `events` on the task's threads, and gives them back in order, under `fileName`.
std::vector<MeasuredEvent> measureEvents(const Recording& recording, const QString& fileName,
                                         const std::vector<Event>& events,
                                         const MeasureOptions& options, const Task& task);

/// What to write for `measured`, which came from `source`.
TableExport measuredTable(const EventTable& source, const std::vector<MeasuredEvent>& measured,
                          const EnergySettings& settings);

/// A JSON list with the vectors of each event.
QByteArray vectorsJson(const std::vector<MeasuredEvent>& measured);

} // namespace chirpscope
