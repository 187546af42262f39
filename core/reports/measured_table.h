#pragma once

#include "core/analysis/measurements.h"
#include "core/audio/recording.h"
#include "core/reports/measure_options.h"
#include "core/tables/table_writer.h"

namespace chirpscope {

/// An event of a sequence as it stands in the file where it begins. Measured there, it has the same
/// frames, and so the same values, as when that file is opened alone.
struct OwnEvent {
    OwnEvent(const Recording& sequence, Event shown);

    /// That file, and any later ones into which the event runs.
    Recording recording;
    /// Where the file starts in the sequence.
    double offset;
    Event event;
};

/// Whether the values of the column with this key count from the start of the recording.
bool isMoment(const QString& key);

/// Adds `seconds` to the values that are moments. They belong to the last of `columns`.
void delayMoments(MeasuredValues& values, const std::vector<ValueColumn>& columns, double seconds);

/// Measures one event of `recording`. It gives the same values as measureRow(). An
/// event on a channel that the recording lacks gets a warning and no values.
EnergyDistribution measureEvent(const Recording& recording, const Event& event,
                                const EnergySettings& settings, const Task& task);

/// The columns of measurements(), then any optional ones.
std::vector<ValueColumn> measurementColumns(const MeasureOptions& options);

struct MeasuredEvent {
    /// With its band filled in.
    Event event;
    MeasuredValues values;
    /// Each names the event.
    QStringList warnings;
    /// The envelope, spectrum and contours as one JSON object, if they were asked for.
    QByteArray vectors;
    /// This is not among the warnings, so that a table can give one for all its events.
    bool isClipped = false;
};

/// One row of a table, with a value for each of measurementColumns(). `elements` are the times of
/// the event's own elements.
MeasuredEvent measureRow(const Recording& recording, const Event& event,
                         const MeasureOptions& options, const Task& task,
                         std::span<const Interval> elements = {});

/// A JSON list of some events' vectors.
QByteArray vectorsJson(const QByteArrayList& vectors);

} // namespace chirpscope
