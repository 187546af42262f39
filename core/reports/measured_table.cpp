#include "core/reports/measured_table.h"

#include "core/base/number_text.h"
#include "core/base/qt/files.h"
#include "core/reports/event_sound.h"
#include "core/reports/json.h"
#include "core/reports/optional_columns.h"
#include "core/reports/sample_faults.h"

#include <QJsonDocument>

namespace chirpscope {
namespace {

QJsonArray centresOf(const Grid& grid) {
    QJsonArray centres;
    for (std::size_t i = 0; i < grid.count; ++i) {
        centres.append(grid.at(i));
    }
    return centres;
}

Error boxError(const Recording& recording, const Event& event, const BoxTooLarge& cause) {
    return fileError(recording.info().path, "event " + event.id + ": " + cause.what());
}

QByteArray vectorsOf(const Event& event, const EnergyDistribution& energy) {
    QJsonObject object{{"id", event.id},
                       {"file", event.file},
                       {"channel", event.channel},
                       {"time_s", centresOf(energy.times)},
                       {"envelope", jsonArray(energy.envelope)},
                       {"freq_hz", centresOf(energy.frequencies)},
                       {"spectrum", jsonArray(energy.spectrum)},
                       {"contour_time_s", jsonArray(energy.contourTimes)},
                       {"center_contour_hz", jsonArray(energy.centerContour)},
                       {"peak_contour_hz", jsonArray(energy.peakContour)}};
    if (event.track.hasFundamental()) {
        QJsonArray times;
        QJsonArray hertz;
        for (const TrackPoint& point : event.track->points) {
            times.append(point.timeS);
            hertz.append(point.freqHz);
        }
        object.insert("track_time_s", times);
        object.insert("track_f0_hz", hertz);
    }
    return QJsonDocument(object).toJson(QJsonDocument::Compact);
}

/// measureEvent(), without its word on clipping.
EnergyDistribution measureBoxOf(const Recording& recording, const Event& event,
                                const EnergySettings& settings, const Task& task) {
    const RecordingInfo& info = recording.info();
    EnergyDistribution energy;
    if (event.channel > info.channels) {
        energy.warnings.push_back("The recording has no channel " + std::to_string(event.channel) +
                                  ".");
        return energy;
    }
    try {
        energy = measureEnergy(*recording.channel(event.channel), event.box(info.sampleRate / 2),
                               settings, task);
    } catch (const BoxTooLarge& error) {
        throw boxError(recording, event, error);
    }
    if (isRuledByOffset(*recording.channel(event.channel), event.time, energy)) {
        const double above = 4 * info.sampleRate / static_cast<double>(settings.stft.windowSize);
        energy.warnings.push_back(
            "A constant (DC) offset in the samples dominates the box. To "
            "avoid it, start the box's band, or the standard band (--band), at " +
            frequencyText(above) + " or above.");
    }
    return energy;
}

bool isEventClipped(const Recording& recording, const Event& event,
                    const EnergyDistribution& energy) {
    return energy.peak && isClipped(*recording.channel(event.channel), recording.info().integerBits,
                                    event.time, energy);
}

} // namespace

OwnEvent::OwnEvent(const Recording& sequence, Event shown)
    : recording(sequence.filesUnder(shown.time)), offset(sequence.partAt(shown.time.low).offset()),
      event(std::move(shown)) {
    event.time = event.time.shifted(-offset);
}

bool isMoment(const QString& key) {
    return (key.endsWith("_time_s") || key.endsWith("begin_s") || key.endsWith("end_s")) &&
           !key.startsWith("shift_");
}

void delayMoments(MeasuredValues& values, const std::vector<ValueColumn>& columns, double seconds) {
    auto column = columns.end() - std::ssize(values);
    for (std::optional<double>& value : values) {
        if (value && isMoment(column->name)) {
            *value += seconds;
        }
        ++column;
    }
}

EnergyDistribution measureEvent(const Recording& recording, const Event& event,
                                const EnergySettings& settings, const Task& task) {
    EnergyDistribution energy = measureBoxOf(recording, event, settings, task);
    if (isEventClipped(recording, event, energy)) {
        energy.warnings.emplace_back(
            "The sound is clipped, because it overloaded the recorder. That "
            "adds false harmonics and lowers the level.");
    }
    return energy;
}

std::vector<ValueColumn> measurementColumns(const MeasureOptions& options) {
    const auto text = QString::fromStdString;
    std::vector<ValueColumn> columns;
    for (const Measurement& measurement : measurements()) {
        QStringList aliases;
        for (const Measurement::RavenName& raven : measurement.ravenNames) {
            aliases << text(raven.name);
        }
        columns.push_back({text(measurement.key), text(measurement.ravenColumn(options.settings)),
                           aliases, text(measurement.unit), text(measurement.help)});
    }
    for (const OptionalColumn& column : optionalColumns(options)) {
        const QString raven = text(column.ravenName);
        // With an energy share of one half, the quartiles are there already under Raven's names.
        const bool asRaven = !raven.isEmpty() && !options.settings.standardBand &&
                             std::ranges::count(columns, raven, &ValueColumn::ravenName) == 0;
        columns.push_back({text(column.key), asRaven ? raven : text(column.key),
                           raven.isEmpty() ? QStringList() : QStringList{raven}, text(column.unit),
                           text(column.help), column.words});
    }
    return columns;
}

MeasuredEvent measureRow(const Recording& recording, const Event& event,
                         const MeasureOptions& options, const Task& task,
                         std::span<const Interval> elements) {
    MeasuredEvent row;
    row.event = event;
    const Region box = event.box(recording.info().sampleRate / 2);
    row.event.setBox(box);
    const bool withMore = options.settings.removal.any() ||
                          options != MeasureOptions{options.settings, false, options.withVectors};
    const double energyShare = withMore ? 0.1 : 1;
    const EnergyDistribution energy =
        measureBoxOf(recording, event, options.settings, task.slice(0, energyShare));
    row.isClipped = isEventClipped(recording, event, energy);
    row.values = valuesOf(energy);
    for (const std::string& warning : energy.warnings) {
        row.warnings << "Event " + event.id + ": " + QString::fromStdString(warning);
    }
    if (event.channel > recording.info().channels) {
        row.values.resize(measurementColumns(options).size());
    } else if (withMore) {
        try {
            const auto signal = recording.channel(event.channel);
            // The vectors hold the track too, so it is traced once for both.
            if (options.withVectors && options.withContour && !event.track && energy.peak) {
                if (auto traced = traceBox(*signal, box, options.settings, task.inner())) {
                    row.event.track = std::move(*traced);
                }
            }
            std::ranges::copy(optionalValues(*signal, recording.info().integerBits, row.event,
                                             elements, energy, options, task.slice(energyShare, 1)),
                              std::back_inserter(row.values));
        } catch (const BoxTooLarge& error) {
            throw boxError(recording, event, error);
        }
    }
    if (options.withVectors) {
        row.vectors = vectorsOf(row.event, energy);
    }
    return row;
}

QByteArray vectorsJson(const QByteArrayList& vectors) {
    return "[\n" + vectors.join(",\n") + "\n]\n";
}

} // namespace chirpscope
