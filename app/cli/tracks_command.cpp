#include "app/cli/subcommands.h"
#include "core/analysis/tracks/finder.h"

#include "core/track_files/stems.h"
#include "core/track_files/track_tables.h"

namespace chirpscope::cli {
namespace {

/// Here `--band` is the band to search.
SettingList separatedMeasurementSettings() {
    SettingList declared = EnergySettings::declarations();
    std::erase_if(declared, [](const Setting* setting) { return setting->key == "band"; });
    return declared;
}

bool tracks(const Arguments& arguments, Console& console) {
    pointSeparatorFor(arguments.outputPath());
    const QString summaryPath = arguments.text("--summary");
    const TrackSettings settings =
        TrackSettings::from(arguments.valuesOf(TrackSettings::declarations()));
    std::optional<EnergySettings> measured;
    if (arguments.has("--measure")) {
        measured = EnergySettings::from(arguments.valuesOf(separatedMeasurementSettings()));
    }
    const bool hasRoom = !summaryPath.isEmpty() && tableFormatOf(summaryPath).holdsMeasurements;
    if (measured && !hasRoom) {
        throw SettingError("--measure needs a --summary in a format that holds measurements.");
    }
    arguments.span();

    const Recording recording = arguments.open(arguments.input(), console.task());
    const int channel = arguments.channel.value_or(1);
    const auto signal = recording.channel(channel);
    const Interval time = arguments.spanWithin(arguments.input(), signal->duration());
    std::vector<Track> found =
        findTracks(*signal, {time, signal->bounds().freq}, settings, console.task());
    for (Track& track : found) {
        track.channel = channel;
    }
    if (arguments.has("--stems")) {
        writeStems(arguments.text("--stems"), *signal, found, idsOf(found), time, console.task());
    }
    if (!summaryPath.isEmpty()) {
        console.warn(summaryPath,
                     writeTable(summaryPath, summaryTable(recording, found, idsOf(found), measured,
                                                          console.task())));
    }
    if (arguments.output.empty()) {
        emitPoints(found, ',', [&](const QByteArray& bytes) { console.print(bytes); });
    } else {
        writePoints(arguments.outputPath(), found);
    }
    console.warn(arguments.input(), recording.warnings());
    return true;
}

} // namespace

Subcommand tracksCommand() {
    return {.name = "tracks",
            .help = "Follow tonal calls through crossings, and separate them",
            .inputName = "AUDIO",
            .inputHelp = "The recording",
            .outputHelp = "The table of points, .csv or .tsv",
            .channelHelp = "The channel to search, from 1",
            .options = {{"--summary", "FILE", "Also write a table with one row for each track"},
                        {"--measure", "",
                         "Add the energy distribution of each separated track to the summary"},
                        {"--stems", "DIR",
                         "Write each track's sound, and the residual, as float WAV files"}},
            .settings = {{"Tracks", TrackSettings::declarations()},
                         {"With --measure", separatedMeasurementSettings()}},
            .run = &tracks};
}

} // namespace chirpscope::cli
