#include "core/tables/project_clocks.h"

#include "core/audio/recorder_clock.h"
#include "core/audio/recording_list.h"
#include "core/base/error.h"

namespace chirpscope {

ClockCorrection clockCorrectionOf(const Project& project, const Sites& sites, std::size_t index) {
    const Deployment& deployment = sites.deploymentOf(index);
    ClockCorrection correction;
    correction.typedStart = ClockTime::parse(project.recordings[index].startTime);
    correction.offsetS = deployment.clockOffsetS.value_or(0);
    correction.clockZone = TimeZone::named(deployment.clockZone);
    correction.timeZone = TimeZone::named(deployment.timeZone);
    return correction;
}

QString rememberedStartOf(const ProjectRecording& recording) {
    if (recording.facts) {
        return recording.facts->startTime;
    }
    RecordingInfo info;
    info.path = recording.path.isEmpty() ? QString(recording.nameInTable).replace('\\', '/')
                                         : recording.path;
    findStartTime(info, info.clockWarnings);
    return info.startTime;
}

RecordingFacts factsOf(const RecordingInfo& info) {
    return {info.duration(), info.channels, info.statedStartTime()};
}

void rememberRecordings(Project& project, const Task& task) {
    parallelFor(project.recordings.size(), task.scattered(), [&](std::size_t index) {
        ProjectRecording& recording = project.recordings[index];
        try {
            if (!recording.facts && !recording.path.isEmpty()) {
                recording.facts = factsOf(probeHeader(recording.path, recording.timeExpansion));
            }
        } catch (const Error&) {
            return; // whatever needs the recording says that it cannot be read
        }
    });
}

} // namespace chirpscope
