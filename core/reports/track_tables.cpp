#include "core/reports/track_tables.h"

#include "core/analysis/tracks/curve.h"
#include "core/analysis/tracks/harmonics.h"
#include "core/analysis/tracks/separation.h"
#include "core/analysis/tracks/summary.h"
#include "core/base/error.h"
#include "core/base/number_text.h"
#include "core/reports/measured_table.h"
#include "core/tables/plain_table.h"

namespace chirpscope {

namespace {

const Track& trackWithId(std::span<const Track> tracks, int id) {
    return *std::ranges::lower_bound(tracks, id, {}, &Track::id);
}

} // namespace

Event eventOf(const Track& track) {
    Event event{.id = QString::number(track.id), .channel = track.channel};
    event.setBox(boxAround(track.points));
    return event;
}

std::vector<int> idsOf(std::span<const Track> tracks) {
    std::vector<int> ids(tracks.size());
    std::ranges::transform(tracks, ids.begin(), &Track::id);
    return ids;
}

QByteArray pointHeadings(char separator) {
    return QByteArray("track,time_s,freq_hz,chirp_rate_hz_per_s,amplitude,snr_db\n")
        .replace(',', separator);
}

QByteArray pointLines(const Track& track, char separator, double fromS) {
    std::string lines;
    for (const TrackPoint& point : track.points) {
        lines += std::to_string(track.id);
        for (const double value :
             {point.timeS - fromS, point.freqHz, point.rateHzPerS, point.amplitude, point.snrDb}) {
            lines += separator + exactText(value);
        }
        lines += '\n';
    }
    return QByteArray::fromStdString(lines);
}

void writePoints(const QString& path, const Recording& recording, std::span<const Track> tracks) {
    const char separator = separatorFor(path);
    writePlainTable(path, [&](const TextSink& sink) {
        const auto send = [&](const QByteArray& lines, const QString& file) {
            sink(recording.parts().size() > 1 ? withLastCell(lines, file, separator) : lines);
        };
        send(pointHeadings(separator), "file");
        for (const Track& track : tracks) {
            const RecordingPart& part = recording.partAt(track.time().low);
            send(pointLines(track, separator, part.offset()), part.info.fileName());
        }
    });
}

std::vector<EnergyDistribution> measureAlone(const Signal& input, std::span<const Track> all,
                                             const std::vector<int>& wanted,
                                             const EnergySettings& settings, const Task& task) {
    const Separation separation(input, all, wanted, task.slice(0, 0.5));
    std::vector<EnergyDistribution> energies(wanted.size());
    parallelFor(wanted.size(), task.slice(0.5, 1), [&](std::size_t i) {
        energies[i] = measureEnergy(*separation.alone(wanted[i]),
                                    {trackWithId(all, wanted[i]).time(), input.bounds().freq},
                                    settings, task.inner());
    });
    return energies;
}

SettingList settingsForMeasuringAlone() {
    SettingList declared = EnergySettings::declarations();
    std::erase_if(declared, [](const Setting* setting) { return setting->key == "band"; });
    return declared;
}

std::vector<ValueColumn> summaryColumns(const std::optional<EnergySettings>& measured) {
    std::vector<ValueColumn> columns;
    const auto add = [&](const std::string& key) {
        columns.push_back({QString::fromStdString(key), QString::fromStdString(key), {}});
    };
    add("track");
    for (const TrackFigure& figure : trackFigures()) {
        add(figure.key);
    }
    add("least_callers");
    if (measured) {
        std::ranges::copy(measurementColumns({*measured}), std::back_inserter(columns));
    }
    return columns;
}

TableExport summaryTable(const Recording& recording, std::span<const Track> all,
                         const std::vector<int>& wanted,
                         const std::optional<EnergySettings>& measured, const Task& task) {
    TableExport content;
    content.columns = summaryColumns(measured);
    const int callers = chorusOf(all).callers;
    for (const int id : wanted) {
        const Track& track = trackWithId(all, id);
        const RecordingPart& part = recording.partAt(track.time().low);
        Event& event = content.table.events.emplace_back(eventOf(track));
        event.file = part.info.fileName();
        event.time = event.time.shifted(-part.offset());
        auto& values = content.values.emplace_back(1, id);
        for (const TrackFigure& figure : trackFigures()) {
            values.emplace_back(figure.of(track));
        }
        values.emplace_back(callers);
    }
    for (const auto& [info, firstFrame] : recording.parts()) {
        content.recordings.push_back(
            {info.fileName(), {{0, info.duration()}, {0, info.sampleRate / 2}}});
    }
    if (!measured) {
        return content;
    }

    content.table.extraColumns << "signal";
    if (!wanted.empty()) {
        const auto signal = recording.channel(content.table.events.front().channel);
        const auto energies = measureAlone(*signal, all, wanted, *measured, task);
        for (std::size_t row = 0; row < wanted.size(); ++row) {
            content.table.events[row].extras["signal"] = "separated";
            const double offset =
                recording.partAt(trackWithId(all, wanted[row]).time().low).offset();
            std::ranges::copy(valuesOf(energies[row].delayed(-offset)),
                              std::back_inserter(content.values[row]));
        }
    }
    return content;
}

} // namespace chirpscope
