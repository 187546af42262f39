#include "core/reports/track_tables.h"

#include "core/analysis/calls/settings.h"
#include "core/analysis/tracks/curve.h"
#include "core/analysis/tracks/separation.h"
#include "core/analysis/tracks/summary.h"
#include "core/base/number_text.h"
#include "core/reports/measured_table.h"
#include "core/tables/plain_table.h"

namespace chirpscope {

namespace {

EnergySettings withoutRemoval(EnergySettings settings) {
    settings.removal = {};
    return settings;
}

const Track& trackWithId(std::span<const Track> tracks, int id) {
    return *std::ranges::lower_bound(tracks, id, {}, &Track::id);
}

const std::vector<TrackFigure>& figuresAt(TrackLevel level) {
    return level == TrackLevel::Calls ? callFigures() : trackFigures();
}

/// Where `least_callers` stands among a summary's values, which begin with the id.
std::ptrdiff_t callersColumn(TrackLevel level) {
    return 1 + static_cast<std::ptrdiff_t>(level == TrackLevel::Calls ? leadingCallFigures
                                                                      : trackFigures().size());
}

} // namespace

TrackLevel levelOf(std::span<const Track> tracks) {
    const auto isCall = [](const Track& track) { return track.voice.has_value(); };
    return !tracks.empty() && std::ranges::all_of(tracks, isCall) ? TrackLevel::Calls
                                                                  : TrackLevel::Tracks;
}

Event eventOf(const Track& track, double topHz) {
    Event event{.id = QString::number(track.id), .channel = track.channel};
    Region box = boxAround(track.points);
    if (const auto& voice = track.voice) {
        box.freq.high = std::max(box.freq.high, std::min(box.freq.high * voice->harmonics, topHz));
        box.freq = voice->noisyBand.value_or(box.freq);
        box.freq.high = voice->noisyBand ? std::min(box.freq.high, topHz) : box.freq.high;
        event.label = QString::fromStdString(voice->label.empty() && voice->kind != SoundKind::Call
                                                 ? soundKindName(voice->kind)
                                                 : voice->label);
    }
    event.setBox(box);
    return event;
}

std::vector<int> idsOf(std::span<const Track> tracks) {
    std::vector<int> ids(tracks.size());
    std::ranges::transform(tracks, ids.begin(), &Track::id);
    return ids;
}

QByteArray pointHeadings(TrackLevel level, char separator) {
    return QByteArray(level == TrackLevel::Calls
                          ? "call,time_s,f0_hz,amplitude,snr_db\n"
                          : "track,time_s,freq_hz,chirp_rate_hz_per_s,amplitude,snr_db\n")
        .replace(',', separator);
}

QByteArray pointLines(TrackLevel level, const Track& track, char separator, double fromS) {
    if (track.isNoisy()) {
        return {};
    }
    std::string lines;
    for (const TrackPoint& point : track.points) {
        lines += std::to_string(track.id);
        const auto add = [&](double value) { lines += separator + exactText(value); };
        add(point.timeS - fromS);
        add(point.freqHz);
        if (level == TrackLevel::Tracks) {
            add(point.rateHzPerS);
        }
        add(point.amplitude);
        add(point.snrDb);
        lines += '\n';
    }
    return QByteArray::fromStdString(lines);
}

void writePoints(const QString& path, const Recording& recording, std::span<const Track> tracks) {
    const char separator = separatorFor(path);
    const TrackLevel level = levelOf(tracks);
    writePlainTable(path, [&](const TextSink& sink) {
        const auto send = [&](const QByteArray& lines, const QString& file) {
            sink(recording.parts().size() > 1 ? withLastCell(lines, file, separator) : lines);
        };
        send(pointHeadings(level, separator), "file");
        for (const Track& track : tracks) {
            const RecordingPart& part = recording.partAt(track.time().low);
            send(pointLines(level, track, separator, part.offset()), part.info.fileName());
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
                                    withoutRemoval(settings), task.inner());
    });
    return energies;
}

SettingList settingsForMeasuringAlone() {
    SettingList declared = EnergySettings::declarations();
    std::erase_if(declared, [](const Setting* setting) { return setting->key == "band"; });
    return declared;
}

std::vector<ValueColumn> summaryColumns(TrackLevel level, Removal removal,
                                        const std::optional<EnergySettings>& measured) {
    std::vector<ValueColumn> columns;
    const auto add = [&](const std::string& key) {
        columns.push_back({QString::fromStdString(key), QString::fromStdString(key), {}});
    };
    add(level == TrackLevel::Calls ? "call" : "track");
    for (const TrackFigure& figure : figuresAt(level)) {
        add(figure.key);
    }
    add("least_callers");
    std::rotate(columns.begin() + callersColumn(level), columns.end() - 1, columns.end());
    std::ranges::for_each(removal.columns(), add, &Removal::Column::first);
    if (measured) {
        std::ranges::copy(measurementColumns({withoutRemoval(*measured)}),
                          std::back_inserter(columns));
    }
    return columns;
}

TableExport summaryTable(TrackLevel level, const Recording& recording, const TracedSound& sound,
                         std::span<const Track> all, const std::vector<int>& wanted, int callers,
                         const std::optional<EnergySettings>& measured, const Task& task) {
    TableExport content;
    content.columns = summaryColumns(level, sound.removal, measured);
    for (const int id : wanted) {
        const Track& track = trackWithId(all, id);
        const RecordingPart& part = recording.partAt(track.time().low);
        Event& event = content.table.events.emplace_back(eventOf(track, part.info.sampleRate / 2));
        event.file = part.info.fileName();
        event.time = event.time.shifted(-part.offset());
        auto& values = content.values.emplace_back(1, id);
        for (const TrackFigure& figure : figuresAt(level)) {
            values.emplace_back(figure.of(track));
        }
        values.emplace(values.begin() + callersColumn(level), callers);
        for (const auto& [key, value] : sound.removal.columns()) {
            values.emplace_back(value);
        }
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
        const auto energies = measureAlone(sound.signal, all, wanted, *measured, task);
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
