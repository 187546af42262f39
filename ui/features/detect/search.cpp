#include "ui/features/detect/search.h"

#include "core/base/error.h"
#include "core/document/event_edits.h"
#include "core/document/searches.h"
#include "core/document/verdicts.h"
#include "core/operations/count.h"

#include <QHash>

namespace chirpscope::ui {
namespace {

/// A run neither replaces a classifier's candidates nor keeps clear of them.
bool isClassifiers(const Event& event) {
    return event.isCandidate() && isImported(event.origin->source);
}

/// A candidate of ours on which nobody has made a note, so that the next run may replace it.
bool isUntouched(const Event& event) {
    return event.isCandidate() && event.extras.empty() && !isClassifiers(event);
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
            if (!isUntouched(event) && !isClassifiers(event)) {
                keep(event);
            }
        }
        std::ranges::for_each(recording.rejected, keep);
    }
    return boxes;
}

void removeOutdated(const Sequence& searched, const Recipe& recipe, Project& project) {
    const int channel = recipe.channel().value_or(1);
    const Interval span = recipe.span();
    for (std::size_t part = 0; part < searched.size(); ++part) {
        const auto isOutdated = [&](const Event& event) {
            return isUntouched(event) && event.channel == channel &&
                   span.contains(event.time.centre() + searched.offsets[part]);
        };
        if (SharedList<Event>& events = project.recordings[searched.recordings[part]].events;
            std::ranges::any_of(events, isOutdated)) {
            std::erase_if(events.edit(), isOutdated);
        }
    }
}

/// Notes what was searched, also where nothing was found.
void noteSearches(const Search& search, const Findings& findings, Project& project) {
    QStringList labels;
    for (const Finding& finding : findings.found) {
        labels << proposedLabelsOf(finding.candidates);
    }
    if (findings.model) { // it has looked for each label that it has examples of
        for (const ProjectRecording& recording : search.examples.recordings) {
            for (const Event& event : recording.events) {
                if (!event.isCandidate() && event.parent.isEmpty() && !event.label.isEmpty()) {
                    labels << event.label;
                }
            }
        }
    }
    const SearchRecord whole = searchRecordOf(
        search.recipe, detectorSource(search.recipe.settings.text(detect_setting::method)), labels);
    for (const Finding& finding : findings.found) {
        const Sequence& searched = finding.searched;
        for (std::size_t part = 0; part < searched.size(); ++part) {
            SearchRecord own = whole;
            if (own.time) {
                own.time = own.time->shifted(-searched.offsets[part]);
            }
            const bool isLast = part + 1 == searched.size();
            if (!whole.time ||
                (own.time->high > 0 && (isLast || whole.time->low < searched.offsets[part + 1]))) {
                noteSearch(project.recordings[searched.recordings[part]], own);
            }
        }
    }
}

} // namespace

Findings Search::run(const Task& overall) const {
    constexpr double learningShare = 0.2;
    const double learning =
        DetectSettings::from(recipe.settings).detector == Detector::Learned ? learningShare : 0;
    const PreparedDetector detector =
        prepareDetector(examples, recipe, audio, overall.slice(0, learning));
    Findings findings{.warnings = detector.examples.warnings, .model = detector.model};
    findings.found.resize(project->recordings.size());
    std::vector<QString> failures(project->recordings.size());
    Run all = Run::overAll(*project);
    all.onDone = [&](std::size_t index, batch::Part part) {
        for (Event& candidate : part.table.events) {
            candidate.file.clear();
        }
        findings.found[index] = {shown ? sequence : Sequence{{index}, {0}},
                                 part.info.sampleRate / 2, std::move(part.table.events)};
    };
    if (shown) {
        all.recordings = sequence.recordings;
        all.joined = shown;
    } else {
        all.onFailed = [&](std::size_t index, const Error& error) {
            failures[index] = error.what();
        };
    }
    detect(*project, recipe, detector, all, overall.slice(learning, 1));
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
    noteSearches(*this, findings, now);
    std::vector<double> scores;
    for (Finding& finding : findings.found) {
        dropKnown(finding.candidates, keptBoxes(finding, recipe.channel().value_or(1), now),
                  finding.nyquistHz);
        for (const Event& candidate : finding.candidates) {
            scores.push_back(candidate.score.value_or(0));
        }
    }
    if (scores.empty()) { // a run that finds nothing leaves the last one's
        return scores;
    }
    for (Finding& finding : findings.found) {
        removeOutdated(finding.searched, recipe, now);
        for (auto& [index, own] : finding.searched.place(std::move(finding.candidates), now)) {
            appendNewBoxes(now.recordings[index], std::move(own));
        }
    }
    return scores;
}

} // namespace chirpscope::ui
