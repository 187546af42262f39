#include "core/operations/examples.h"

#include "core/analysis/learn/odd_examples.h"
#include "core/analysis/learn/survey_pieces.h"
#include "core/base/qt/files.h"
#include "core/document/event_edits.h"
#include "core/document/nesting.h"
#include "core/document/project_table.h"

#include <QFileInfo>

#include <set>

namespace chirpscope {
namespace {

/// The learner studies only a sample of many boxes, so opening more recordings than this would cost
/// time and teach it nothing.
constexpr std::size_t mostRecordings = 1000;
constexpr std::size_t fewestForALabel = 3;
/// The survey is sampled from at most this many recordings. Opening stops sooner once it has the
/// second number of them and they last the third, because a long compressed file is slow to open.
constexpr std::size_t mostSurveyRecordings = 720;
constexpr std::size_t enoughSurveyRecordings = 40;
constexpr double enoughSurveyS = 10 * 3600;

/// Those with examples or unwanted sounds. Of too many, an even sample for each label.
std::set<std::size_t> recordingsToStudy(const Project& project, const Sought& sought) {
    std::map<std::optional<QString>, std::vector<std::size_t>> holders;
    std::set<std::size_t> chosen;
    for (std::size_t index = 0; index < project.recordings.size(); ++index) {
        const auto note = [&](const std::optional<QString>& label) {
            if (auto& list = holders[label]; list.empty() || list.back() != index) {
                list.push_back(index);
                chosen.insert(index);
            }
        };
        for (const Event& event : project.recordings[index].events) {
            if (sought.isExample(event) || sought.isOther(event)) {
                note(sought.isOther(event) ? std::nullopt : std::optional(event.label));
            }
        }
        if (!project.recordings[index].rejected.empty()) {
            note(std::nullopt);
        }
    }
    if (chosen.size() <= mostRecordings) {
        return chosen;
    }
    chosen.clear();
    for (const auto& [label, list] : holders) {
        const std::size_t count =
            std::min(list.size(), std::max(fewestForALabel, mostRecordings / holders.size()));
        for (std::size_t i = 0; i < count; ++i) {
            chosen.insert(list[i * list.size() / count]);
        }
    }
    return chosen;
}

/// The places of the events that lie within an example or around one. They hold the wanted sound,
/// whatever their labels.
std::set<int> nestedWithExamples(const ProjectRecording& recording, const Sought& sought) {
    const Nesting nesting(recording.events.items());
    std::vector<int> examples;
    for (int place = 0; !nesting.isFlat() && place < std::ssize(recording.events); ++place) {
        if (sought.isExample(recording.events[place])) {
            examples.push_back(place);
        }
    }
    const std::vector<int> within = nesting.withElements(examples);
    std::set<int> places(within.begin(), within.end());
    for (const int example : examples) {
        for (int above = nesting.parentOf(example);
             above != Nesting::none && places.insert(above).second;) {
            above = nesting.parentOf(above);
        }
    }
    return places;
}

class ExampleCollector {
public:
    ExampleCollector(const Project& project, const DetectSettings& settings,
                     std::shared_ptr<ProjectAudio> audio, const Task& task)
        : project_(project), settings_(settings), audio_(std::move(audio)), task_(task) {}

    void addExample(std::size_t recording, const Event& event) {
        Example example = exampleOf(recording, event, true);
        // Accepted candidates are scattered among calls that nobody has looked at.
        if (settings_.complete && !example.wasOffered) {
            learn::markCompleteUpTo(examples.set, example);
        }
        std::vector<std::string>& labels = examples.set.labels;
        const auto known = std::ranges::find(labels, event.label.toStdString());
        example.kind = static_cast<int>(known - labels.begin());
        if (known == labels.end()) {
            labels.push_back(event.label.toStdString());
        }
        examples.usesBand = takeBand(example) || examples.usesBand;
        examples.set.examples.push_back(std::move(example));
        sources_.emplace_back(recording, event.id);
    }

    void addUnwanted(std::size_t recording, const Event& event) {
        try {
            if (!unreadable_.contains(recording)) {
                takeBand(examples.set.rejected.emplace_back(exampleOf(recording, event, false)));
            }
        } catch (const Error& error) {
            unreadable_.insert(recording);
            examples.warnings << error.what() + QString(" Its unwanted sounds are not learned.");
        }
    }

    void leaveOutOddExamples() {
        std::vector<Example>& all = examples.set.examples;
        for (const learn::OddExample& odd : learn::oddExamples(all, task_)) {
            const auto& [recording, id] = sources_[odd.index];
            Example& example = all[odd.index];
            examples.warnings
                << QString("%1 of %2 (event %3) %4. %5")
                       .arg(QString::fromStdString(example.name()),
                            QFileInfo(project_.recordings[recording].path).fileName(), id,
                            QString::fromStdString(odd.reason),
                            odd.isLeftOut
                                ? "It is left out. If it is another kind of call, give it a label "
                                  "of its own."
                                : "It is learned all the same, so check that it is right.");
            if (odd.isLeftOut) {
                example.signal.reset();
            }
        }
        std::erase_if(all, [](const Example& example) { return !example.signal; });
    }

    /// The choice depends on the recordings' names, and not on the order in which they were given.
    void addSurvey(int channel) {
        std::vector<std::pair<QString, std::size_t>> byName;
        for (std::size_t index = 0; index < project_.recordings.size(); ++index) {
            if (const QString& path = project_.recordings[index].path; !path.isEmpty()) {
                byName.emplace_back(absolutePathOf(path), index);
            }
        }
        std::ranges::sort(byName);
        auto& survey = examples.set.survey;
        double seconds = 0;
        for (const std::size_t place : learn::scatteredOrder(byName.size(), mostSurveyRecordings)) {
            if (survey.size() >= enoughSurveyRecordings && seconds >= enoughSurveyS) {
                break;
            }
            try {
                survey.push_back(signalOf(byName[place].second, channel));
                seconds += survey.back()->duration();
            } catch (const Error&) {
                continue; // the search reports it, if it is among those searched
            }
        }
    }

    Examples examples;

private:
    /// Examples from one channel share one signal, by which the learner knows that they are
    /// neighbours.
    std::shared_ptr<const Signal> signalOf(std::size_t recording, int channel) {
        task_.checkpoint();
        std::shared_ptr<const Signal>& own = signals_[{recording, channel}];
        if (!own) {
            own = ProjectAudio::lazySignal(audio_, project_, recording, {}, channel, task_);
        }
        return own;
    }

    Example exampleOf(std::size_t recording, const Event& event, bool mayRunOn) {
        const std::shared_ptr<const Signal> own = signalOf(recording, event.channel);
        Example example{own, event.box(own->sampleRate() / 2), 0, wasDetected(event)};
        if (mayRunOn && event.time.high > own->duration()) {
            const auto joined = ProjectAudio::lazySignal(audio_, project_, recording, event.time,
                                                         event.channel, task_);
            example.signal = joined->length() > own->length() ? joined : own;
        }
        return example;
    }

    /// Gives the band of the settings to an example that has none. Returns whether it had none.
    bool takeBand(Example& example) const {
        const bool hasNone = example.box.freq.contains(example.signal->bounds().freq);
        example.box.freq = hasNone ? settings_.band.value_or(example.box.freq) : example.box.freq;
        return hasNone;
    }

    const Project& project_;
    const DetectSettings& settings_;
    std::shared_ptr<ProjectAudio> audio_;
    const Task& task_;
    std::map<std::pair<std::size_t, int>, std::shared_ptr<const Signal>> signals_;
    std::set<std::size_t> unreadable_;
    /// The recording and the id of each example.
    std::vector<std::pair<std::size_t, QString>> sources_;
};

} // namespace

bool wasDetected(const Event& event) {
    return event.score || event.isCandidate() || event.extras.contains("score");
}

bool Sought::isWanted(const Event& event) const {
    // Until they are labelled, the notes of a song would be taken for more songs.
    const bool isBareElement = event.label.isEmpty() && !event.parent.isEmpty();
    return !isUnreviewed(event) && !isBareElement &&
           (labels.isEmpty() || labels.contains(event.label));
}

bool Sought::isOther(const Event& event) const {
    // An unlabelled example may be of any label's kind.
    return !isUnreviewed(event) && !event.label.isEmpty() && !labels.isEmpty() &&
           !labels.contains(event.label) && !labels.contains(QString());
}

bool Sought::isAgainst(const Event& rejected) const {
    return labels.isEmpty() || rejected.label.isEmpty() || labels.contains(rejected.label);
}

Examples examplesOf(const Project& project, const Sought& sought, const DetectSettings& settings,
                    const std::shared_ptr<ProjectAudio>& audio, const Task& task,
                    std::optional<int> surveyChannel) {
    const bool learns = settings.detector == Detector::Learned;
    const std::set<std::size_t> studied = recordingsToStudy(project, sought);
    ExampleCollector collector(project, settings, audio, task);
    std::vector<std::size_t> taken(project.recordings.size());
    std::map<std::size_t, std::set<int>> nested;
    for (const std::size_t index : studied) {
        nested[index] = nestedWithExamples(project.recordings[index], sought);
    }
    for (const std::size_t index : recordingOfEachRow(project)) {
        const std::size_t place = taken[index]++;
        const Event& event = project.recordings[index].events[place];
        if (learns && !studied.contains(index)) {
            continue;
        }
        if (sought.isExample(event)) {
            collector.addExample(index, event);
        } else if (learns && sought.isOther(event) &&
                   !nested[index].contains(static_cast<int>(place))) {
            collector.addUnwanted(index, event);
        }
    }
    for (const std::size_t index : learns ? studied : std::set<std::size_t>()) {
        for (const Event& event : project.recordings[index].rejected) {
            if (sought.isAgainst(event)) {
                collector.addUnwanted(index, event);
            }
        }
    }
    if (learns) {
        collector.leaveOutOddExamples();
    }
    if (learns && surveyChannel) {
        collector.addSurvey(*surveyChannel);
    }
    return std::move(collector.examples);
}

} // namespace chirpscope
