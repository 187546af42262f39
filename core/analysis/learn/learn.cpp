#include "core/analysis/learn/learn.h"

#include "core/analysis/learn/self_training.h"
#include "core/analysis/learn/trainer.h"
#include "core/analysis/learn/verifier_training.h"
#include "core/dsp/statistics.h"

#include <map>

namespace chirpscope::learn {
namespace {

/// Labels are learned together if their bands have at least this intersection over union.
constexpr double leastSharedBand = 1.0 / 3;
/// Self-training runs when the user has drawn fewer examples than this, for at most so many rounds.
constexpr std::ptrdiff_t enoughExamples = 12;
constexpr int selfTrainingRounds = 3;

Example withinBounds(Example example, const std::optional<Interval>& band) {
    const std::string name = example.name();
    example.box = example.box.clippedTo(example.signal->bounds());
    if (example.box.time.size() * example.signal->sampleRate() < 1 ||
        example.box.freq.size() <= 0) {
        throw UnsuitedSearch(name + " has no duration or no band within its recording.");
    }
    example.box.freq = example.box.freq.clippedTo(band.value_or(example.box.freq));
    if (example.box.freq.size() <= 0) {
        throw UnsuitedSearch(name + " lies outside the band searched.");
    }
    return example;
}

/// Returns the band that the examples cover, ignoring the outermost tenth of them at each edge.
Interval bandOf(const std::vector<Example>& examples) {
    std::vector<double> lows;
    std::vector<double> highs;
    for (const Example& example : examples) {
        lows.push_back(example.box.freq.low);
        highs.push_back(-example.box.freq.high);
    }
    return {quantileOf<double>(lows, 0.1), -quantileOf<double>(highs, 0.1)};
}

/// Groups the examples so that labels whose bands overlap are together. No label is split.
std::vector<std::vector<Example>> groupedByBand(const std::vector<Example>& examples) {
    std::map<int, std::vector<Example>> kinds;
    for (const Example& example : examples) {
        kinds[example.kind].push_back(example);
    }
    std::vector<std::vector<Example>> groups;
    for (auto& entry : kinds) {
        std::vector<Example>& members = entry.second;
        const Interval band = bandOf(members);
        for (auto group = groups.begin(); group != groups.end();) {
            if (intersectionOverUnion(band, bandOf(*group)) >= leastSharedBand) {
                members.insert(members.begin(), group->begin(), group->end());
                group = groups.erase(group);
            } else {
                ++group;
            }
        }
        groups.push_back(std::move(members));
    }
    return groups;
}

Finder trainFirstStage(TrainingSet trainingSet, const SegmentWeights& prior, const Task& task) {
    const int rounds =
        std::ranges::count(trainingSet.examples, false, &Example::wasOffered) < enoughExamples
            ? selfTrainingRounds
            : 0;
    const double share = 1.0 / (rounds + 1);
    Finder finder = trainFinder(trainingSet, prior, task.slice(0, share));
    // Only the boxes that the user gave say how the user draws.
    const std::optional<EdgeRule> edges = finder.edges;
    for (int round = 1; round <= rounds; ++round) {
        const std::vector<Example> more = pseudoLabelledExamples(trainingSet, finder, task.inner());
        if (more.empty()) {
            break;
        }
        trainingSet.examples.insert(trainingSet.examples.end(), more.begin(), more.end());
        finder = trainFinder(trainingSet, prior, task.slice(round * share, (round + 1) * share));
    }
    finder.edges = edges;
    return finder;
}

} // namespace

void markCompleteUpTo(TrainingSet& trainingSet, const Example& example) {
    auto stretch = std::ranges::find(trainingSet.complete, example.signal, &Example::signal);
    if (stretch == trainingSet.complete.end()) {
        stretch = trainingSet.complete.insert(stretch, {example.signal, {}});
    }
    stretch->box.time.high = std::max(stretch->box.time.high, example.box.time.high);
}

double softTarget(double overlap) {
    return std::clamp((overlap - 0.3) / 0.4, 0.0, 1.0);
}

Model learnFrom(const TrainingSet& trainingSet, const Task& task, const Priors& priors) {
    if (trainingSet.examples.empty()) {
        throw SettingError("Learning needs at least one example.");
    }
    std::vector<Example> examples;
    examples.reserve(trainingSet.examples.size());
    for (const Example& example : trainingSet.examples) {
        examples.push_back(withinBounds(example, trainingSet.band));
    }
    const std::vector<std::vector<Example>> groups = groupedByBand(examples);
    Model model;
    model.labels = trainingSet.labels;
    for (const std::vector<Example>& group : groups) {
        TrainingSet part;
        part.examples = group;
        part.band = bandOf(group);
        if (trainingSet.band && groups.size() == 1) {
            part.band = trainingSet.band->clippedTo(group.front().signal->bounds().freq);
        }
        for (Example stretch : trainingSet.complete) {
            stretch.box = stretch.box.clippedTo(stretch.signal->bounds());
            part.complete.push_back(std::move(stretch));
        }
        for (Example rejected : trainingSet.rejected) {
            rejected.box = rejected.box.clippedTo(rejected.signal->bounds());
            if (rejected.box.time.size() > 0 &&
                intersectionOverUnion(rejected.box.freq, *part.band) > 0) {
                part.rejected.push_back(std::move(rejected));
            }
        }
        const auto done = static_cast<double>(model.finders.size());
        const auto all = static_cast<double>(groups.size());
        const Task own = task.slice(done / all, (done + 1) / all);
        const double firstShare = trainingSet.survey.empty() ? 1 : 0.1;
        Finder finder = trainFirstStage(part, priors.segment, own.slice(0, firstShare));
        if (!trainingSet.survey.empty()) {
            part.survey = trainingSet.survey;
            finder.verifiers =
                trainVerifiers(sampleSurvey(part, finder, own.slice(firstShare, 0.8)), finder.lens,
                               priors.calibration, own.slice(0.8, 1));
        }
        model.finders.push_back(std::move(finder));
    }
    return model;
}

} // namespace chirpscope::learn
