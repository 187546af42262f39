#include "app/cli/places.h"
#include "app/cli/subcommands.h"
#include "core/audio/audio_file.h"
#include "core/base/qt/output_file.h"
#include "core/tables/project_clocks.h"

#include <QJsonArray>
#include <QJsonDocument>
#include <QJsonObject>

namespace chirpscope::cli {
namespace {

bool info(const Arguments& arguments, Console& console) {
    if (!arguments.output.empty() &&
        !arguments.outputPath().endsWith(".json", Qt::CaseInsensitive)) {
        throw SettingError("-o: the name must end in .json.");
    }
    AudioFile recording(arguments.input(), arguments.timeExpansion, console.task(),
                        AudioFile::Purpose::Describe);
    recording.checkSamples(1 + AudioFile::samplesToCheck, console.task());
    Project project;
    project.recordings.emplace_back().path = arguments.input();
    applyPlaces(arguments, project);
    RecordingInfo info = recording.info();
    clockCorrectionOf(project, Sites(project), 0).applyTo(info);
    QJsonObject metadata;
    for (const auto& [key, value] : info.metadata) {
        metadata[key] = value;
    }
    const QJsonObject object{
        {"file", info.fileName()},
        {"format", info.format},
        {"sample_rate_hz", info.sampleRate},
        {"channels", info.channels},
        {"frames", static_cast<qint64>(info.frames)},
        {"duration_s", info.duration()},
        {"time_expansion", info.timeExpansion},
        {"start_time", info.startTime.isEmpty() ? QJsonValue() : info.startTime},
        {"metadata", metadata},
        {"warnings", QJsonArray::fromStringList(recording.warnings())}};
    console.warn(info.path, recording.warnings());
    if (arguments.output.empty()) {
        console.print(QJsonDocument(object).toJson());
    } else {
        writeWhole(arguments.outputPath(), QJsonDocument(object).toJson());
    }
    return true;
}

} // namespace

Subcommand infoCommand() {
    return {.name = "info",
            .help = "Describe a recording, as JSON",
            .inputName = "AUDIO",
            .inputHelp = "The recording",
            .outputHelp = "A .json file; by default standard output",
            .options = withPlaceOptions({}),
            .run = &info};
}

} // namespace chirpscope::cli
