#include "core/reports/measured_table.h"

#include "core/files/files.h"
#include "core/reports/json.h"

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

QByteArray vectorsOf(const Event& event, const EnergyDistribution& energy) {
    const QJsonObject object{{"id", event.id},
                             {"file", event.file},
                             {"channel", event.channel},
                             {"time_s", centresOf(energy.times)},
                             {"envelope", jsonArray(energy.envelope)},
                             {"freq_hz", centresOf(energy.frequencies)},
                             {"spectrum", jsonArray(energy.spectrum)},
                             {"contour_time_s", jsonArray(energy.contourTimes)},
                             {"center_contour_hz", jsonArray(energy.centerContour)},
                             {"peak_contour_hz", jsonArray(energy.peakContour)}};
    return QJsonDocument(object).toJson(QJsonDocument::Compact);
}

} // namespace

EnergyDistribution measureEvent(const Recording& recording, const Event& event,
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
        throw fileError(info.path, "event " + event.id + ": " + error.what());
    }
    return energy;
}

std::vector<ValueColumn> measurementColumns(const EnergySettings& settings) {
    std::vector<ValueColumn> columns;
    for (const Measurement& measurement : measurements()) {
        QStringList aliases;
        for (const Measurement::RavenName& raven : measurement.ravenNames) {
            aliases << QString::fromStdString(raven.name);
        }
        columns.push_back({QString::fromStdString(measurement.key),
                           QString::fromStdString(measurement.ravenColumn(settings)), aliases});
    }
    return columns;
}

std::vector<MeasuredEvent> measureEvents(const Recording& recording, const QString& fileName,
                                         const std::vector<Event>& events,
                                         const MeasureOptions& options, const Task& task) {
    std::vector<MeasuredEvent> measured(events.size());
    parallelFor(events.size(), task, [&](std::size_t i) {
        MeasuredEvent& result = measured[i];
        result.event = events[i];
        result.event.file = fileName;
        result.event.setBox(events[i].box(recording.info().sampleRate / 2));
        const EnergyDistribution energy = measureEvent(recording, result.event, options.settings,
                                                       events.size() == 1 ? task : task.inner());
        result.values = valuesOf(energy);
        for (const std::string& warning : energy.warnings) {
            result.warnings << "Event " + result.event.id + ": " + QString::fromStdString(warning);
        }
        if (options.withVectors) {
            result.vectors = vectorsOf(result.event, energy);
        }
    });
    return measured;
}

TableExport measuredTable(const EventTable& source, const std::vector<MeasuredEvent>& measured,
                          const EnergySettings& settings) {
    TableExport content{.table = {{}, source.extraColumns, source.ravenLabelColumn},
                        .columns = measurementColumns(settings)};
    for (const MeasuredEvent& row : measured) {
        content.table.events.push_back(row.event);
        content.values.push_back(row.values);
    }
    return content;
}

QByteArray vectorsJson(const std::vector<MeasuredEvent>& measured) {
    QByteArrayList lines;
    for (const MeasuredEvent& row : measured) {
        lines << row.vectors;
    }
    return "[\n" + lines.join(",\n") + "\n]\n";
}

} // namespace chirpscope
