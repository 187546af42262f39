#include "core/operations/run.h"

#include "core/base/number_text.h"
#include "core/base/qt/files.h"
#include "core/document/project_table.h"
#include "core/tables/project_clocks.h"

#include <numeric>

namespace chirpscope {

Run Run::overAll(const Project& project) {
    Run run;
    run.recordings.resize(project.recordings.size());
    std::iota(run.recordings.begin(), run.recordings.end(), 0);
    return run;
}

Run Run::over(std::vector<PlacedEvent> events) {
    Run run;
    const auto chosen = std::make_shared<std::map<std::size_t, batch::Part>>();
    for (qint64 row = 0; PlacedEvent & placed : events) {
        batch::Part& part = (*chosen)[placed.recording];
        if (part.rows.empty()) {
            run.recordings.push_back(placed.recording);
        }
        part.rows << row++;
        part.table.events.push_back(std::move(placed.event));
    }
    run.chooseEvents = [chosen](std::size_t recording, batch::Part& part) {
        part.table.events = chosen->at(recording).table.events;
        part.rows = chosen->at(recording).rows;
    };
    return run;
}

void forEachRecording(const Project& project, const Run& run, const Task& task,
                      const std::function<void(std::size_t index, const Recording&, batch::Part&,
                                               const Task&)>& work) {
    constexpr double openingShare = 0.05;
    const QStringList names = recordingNames(project);
    const Sites sites(project);
    const auto partOf = [&](std::size_t index, const Task& own) {
        const ProjectRecording& listed = project.recordings[index];
        const Task opening = own.slice(0, openingShare);
        const Recording recording =
            run.joined  ? *run.joined
            : run.audio ? run.audio->open(listed, opening)
                        : Recording::open(listed.path, opening, listed.timeExpansion);
        batch::Part part;
        part.name = names[static_cast<qsizetype>(index)];
        part.info = recording.info();
        clockCorrectionOf(project, sites, index).applyTo(part.info);
        part.table = {listed.events.items(), project.extraColumns, project.ravenLabelColumn};
        if (run.chooseEvents) {
            run.chooseEvents(index, part);
        }
        work(index, recording, part, own.slice(openingShare, 1));
        part.warnings << recording.warnings();
        return part;
    };

    // Many recordings keep the threads busy by themselves. A few share the threads in turn.
    const std::size_t count = run.joined ? 1 : run.recordings.size();
    const bool byRecording = count >= std::size_t{4} * task.threads;
    parallelFor(count, byRecording ? task : task.inner(), [&](std::size_t n) {
        const std::size_t index = run.recordings[n];
        const double share = 1 / static_cast<double>(count);
        const double done = share * static_cast<double>(n);
        batch::Part part;
        try {
            part = partOf(index, byRecording ? task.inner() : task.slice(done, done + share));
        } catch (const Error& error) {
            if (!run.onFailed) {
                throw;
            }
            run.onFailed(index, error);
            return;
        }
        if (run.onDone) {
            run.onDone(index, std::move(part));
        }
    });
}

Interval spanWithin(Interval span, const RecordingInfo& recording) {
    if (span.low >= recording.duration()) {
        throw fileError(recording.path,
                        "--start is past the end of the recording, which lasts " +
                            QString::fromStdString(durationText(recording.duration(), 6)) + ".");
    }
    return span.clippedTo({0, recording.duration()});
}

} // namespace chirpscope
