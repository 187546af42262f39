#include "ui/features/detect/search.h"

#include "core/base/error.h"
#include "core/document/event_edits.h"
#include "core/reports/model_file.h"

#include <QHash>

namespace chirpscope::ui {
namespace {

/// A candidate on which nobody has made a note, so that the next run may replace it.
bool isUntouched(const Event& event) {
    return event.candidateScore && event.extras.empty();
}

/// The boxes on `channel` that a run must not repeat, with the times of the sequence.
std::vector<Region> keptBoxes(const Finding& finding, int channel, const Project& project) {
    std::vector<Region> boxes;
    for (std::size_t part = 0; part < finding.searched.size(); ++part) {
        const auto keep = [&](const Event& event) {
            if (event.channel == channel) {
                boxes.push_back({event.time.shifted(finding.searched.offsets[part]),
                                 event.box(finding.nyquistHz).freq});
            }
        };
        const ProjectRecording& recording = project.recordings[finding.searched.recordings[part]];
        for (const Event& event : recording.events) {
            if (!isUntouched(event)) {
                keep(event);
            }
        }
        std::ranges::for_each(recording.rejected, keep);
    }
    return boxes;
}

void removeOutdated(const Sequence& searched, const DetectRequest& request, Project& project) {
    for (std::size_t part = 0; part < searched.size(); ++part) {
        const auto isOutdated = [&](const Event& event) {
            return isUntouched(event) && event.channel == request.channel &&
                   request.span.contains(event.time.centre() + searched.offsets[part]);
        };
        if (SharedList<Event>& events = project.recordings[searched.recordings[part]].events;
            std::ranges::any_of(events, isOutdated)) {
            std::erase_if(events.edit(), isOutdated);
        }
    }
}

} // namespace

DetectRequest Search::prepared(const Task& task) const {
    DetectRequest whole = request;
    for (const auto& [index, event] : examples) {
        whole.addExample(audio->under(*project, index, event.time, task.inner()), event);
    }
    if (request.settings.detector != Detector::Learned) {
        return whole;
    }
    if (modelPath.isEmpty()) {
        teach(whole, sought, *project, *audio, task.inner());
        whole.study(task);
        whole.lesson = {}; // which closes its recordings
    } else {
        whole.model = std::make_shared<learn::Model>(readModel(modelPath));
    }
    return whole;
}

Findings Search::run(const Task& overall) const {
    constexpr double learningShare = 0.2;
    const double learning = request.settings.detector == Detector::Learned ? learningShare : 0;
    const DetectRequest whole = prepared(overall.slice(0, learning));
    const Task task = overall.slice(learning, 1);
    const auto search = [&](const Recording& recording, const Sequence& parts, const Task& part) {
        std::vector<Event> candidates = detectEvents(recording, {}, whole, part);
        return Finding{parts, recording.info().sampleRate / 2, std::move(candidates)};
    };
    Findings findings{.model = whole.model};
    if (shown) {
        findings.found.push_back(search(*shown, sequence, task));
        return findings;
    }
    const std::size_t count = project->recordings.size();
    const double share = 1 / static_cast<double>(count);
    findings.found.resize(count);
    std::vector<QString> failures(count);
    // Many files keep the threads busy by themselves; a few long ones share them in turn.
    const bool many = count >= std::size_t{4} * task.threads;
    parallelFor(count, many ? task : task.inner(), [&](std::size_t index) {
        const double done = share * static_cast<double>(index);
        const Task part = many ? task.inner() : task.slice(done, done + share);
        const ProjectRecording& file = project->recordings[index];
        try {
            const Recording recording =
                Recording::open(file.path, part.inner(), file.timeExpansion);
            findings.found[index] = search(recording, {{index}, {0}}, part);
        } catch (const Error& error) {
            failures[index] = error.what();
        }
    });
    std::ranges::remove_copy(failures, std::back_inserter(findings.failures), QString());
    return findings;
}

std::vector<double> Search::enter(Findings& findings, Project& now) const {
    QHash<QString, std::size_t> indices;
    for (std::size_t index = 0; index < now.recordings.size(); ++index) {
        indices.insert(now.recordings[index].path, index);
    }
    // A recording that has been removed or rescaled meanwhile has no use for what was found.
    const auto findAgain = [&](std::size_t& index) {
        const ProjectRecording& then = project->recordings[index];
        index = indices.value(then.path, now.recordings.size());
        return index < now.recordings.size() &&
               now.recordings[index].timeExpansion == then.timeExpansion;
    };
    for (Finding& finding : findings.found) {
        if (!std::ranges::all_of(finding.searched.recordings, findAgain)) {
            finding = {};
        }
    }
    std::vector<double> scores;
    for (Finding& finding : findings.found) {
        dropKnown(finding.candidates, keptBoxes(finding, request.channel, now), finding.nyquistHz);
        for (const Event& candidate : finding.candidates) {
            scores.push_back(candidate.candidateScore.value_or(0));
        }
    }
    if (scores.empty()) { // a run that finds nothing leaves the last one's
        return scores;
    }
    for (Finding& finding : findings.found) {
        removeOutdated(finding.searched, request, now);
        for (auto& [index, own] : finding.searched.place(std::move(finding.candidates), now)) {
            appendNewBoxes(now.recordings[index], std::move(own));
        }
    }
    return scores;
}

} // namespace chirpscope::ui
