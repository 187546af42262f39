#include "ui/features/detect/teaching.h"

namespace chirpscope::ui {
namespace {

/// Each stays open while the detector learns, and it studies only a sample of many boxes anyway.
constexpr std::size_t mostRecordings = 100;
constexpr std::size_t fewestForALabel = 3;

/// An even sample of those with examples of each label, and of those with rejections.
std::set<std::size_t> recordingsToStudy(const Sought& sought, const Project& project) {
    std::map<std::optional<QString>, std::vector<std::size_t>> holders;
    for (std::size_t index = 0; index < project.recordings.size(); ++index) {
        const auto note = [&](const std::optional<QString>& label) {
            if (auto& list = holders[label]; list.empty() || list.back() != index) {
                list.push_back(index);
            }
        };
        const ProjectRecording& recording = project.recordings[index];
        for (const Event& event : recording.events) {
            if (sought.isExample(recording, event)) {
                note(event.label);
            }
        }
        if (!recording.rejected.empty()) {
            note(std::nullopt);
        }
    }
    std::set<std::size_t> chosen;
    for (const auto& [label, list] : holders) {
        const std::size_t count =
            std::min(list.size(), std::max(fewestForALabel, mostRecordings / holders.size()));
        for (std::size_t i = 0; i < count; ++i) {
            chosen.insert(list[i * list.size() / count]);
        }
    }
    return chosen;
}

} // namespace

void teach(DetectRequest& request, const Sought& sought, const Project& project,
           ProjectAudio& audio, const Task& task) {
    for (const std::size_t index : recordingsToStudy(sought, project)) {
        task.checkpoint();
        const ProjectRecording& file = project.recordings[index];
        const Recording own = audio.open(file, task);
        const auto soundOf = [&](const Event& event) {
            return event.time.high <= own.info().duration()
                       ? own
                       : audio.under(project, index, event.time, task);
        };
        for (const Event& event : file.events) {
            if (sought.isExample(file, event)) {
                const Recording sound = soundOf(event);
                request.addExample(sound, event);
                // Accepted candidates are scattered among calls that nobody has looked at.
                if (request.settings.complete && !wasDetected(event)) {
                    request.markCompleteUpTo(sound, event);
                }
            } else if (sought.isOther(event)) {
                request.addRejected(own, event);
            }
        }
        for (const Event& event : file.rejected) {
            if (sought.isAgainst(event)) {
                request.addRejected(own, event);
            }
        }
    }
}

} // namespace chirpscope::ui
