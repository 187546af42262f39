#include "core/analysis/learn/excerpts.h"

namespace chirpscope::learn {
namespace {

/// Each label keeps this many exemplars if it has them, however many labels there are.
constexpr std::size_t fewestPerLabel = 3;
/// At most this many rows of complete stretches are read, in evenly spaced pieces of `pieceRows`.
constexpr double mostCompleteRows = 24'000;
constexpr double pieceRows = 2'000;
/// An excerpt reaches this many median durations to each side of a box.
constexpr double surroundings = 4;

struct Passage {
    const Signal* signal;
    Interval time;
};

/// Joins the passages that touch. Signals keep the order in which they first appear.
std::vector<Passage> joinedPassages(std::vector<Passage> passages) {
    std::map<const Signal*, std::size_t> order;
    for (const Passage& passage : passages) {
        order.emplace(passage.signal, order.size());
    }
    std::ranges::sort(passages, {}, [&](const Passage& passage) {
        return std::pair(order.at(passage.signal), passage.time.low);
    });
    std::vector<Passage> result;
    for (const Passage& passage : passages) {
        if (!result.empty() && result.back().signal == passage.signal &&
            result.back().time.overlaps(passage.time)) {
            result.back().time.high = std::max(result.back().time.high, passage.time.high);
        } else {
            result.push_back(passage);
        }
    }
    return result;
}

std::vector<Passage> completePassages(const TrainingSet& trainingSet, const FrontEnd& frontEnd) {
    const double pieceS = pieceRows * frontEnd.stepS;
    double total = 0;
    for (const Example& stretch : trainingSet.complete) {
        total += stretch.box.time.size();
    }
    const double stride = pieceS * std::max(1.0, total / frontEnd.stepS / mostCompleteRows);
    std::vector<Passage> passages;
    for (const Example& stretch : trainingSet.complete) {
        const Interval time = stretch.box.time;
        for (int piece = 0; piece * stride < time.size(); ++piece) {
            const double end = time.high - piece * stride;
            passages.push_back(
                {stretch.signal.get(),
                 Interval{end - pieceS, end}.clippedTo(time).widened(frontEnd.stepS)});
        }
    }
    return passages;
}

/// Returns a run of the excerpt's calls that holds all those that overlap `time`.
std::span<const Interval> callsNear(const Excerpt& excerpt, Interval time) {
    const auto& calls = excerpt.calls;
    return {std::ranges::lower_bound(calls, time.low - excerpt.longestCallS, {}, &Interval::low),
            std::ranges::upper_bound(calls, time.high, {}, &Interval::low)};
}

} // namespace

std::vector<Example> evenSample(const std::vector<Example>& all, std::size_t most) {
    if (all.size() <= most) {
        return all;
    }
    std::map<int, std::vector<const Example*>> kinds;
    for (const Example& example : all) {
        kinds[example.kind].push_back(&example);
    }
    std::vector<Example> sample;
    for (const auto& [kind, members] : kinds) {
        const std::size_t count =
            std::min(members.size(), std::max(fewestPerLabel, most / kinds.size()));
        for (std::size_t i = 0; i < count; ++i) {
            sample.push_back(*members[i * members.size() / count]);
        }
    }
    return sample;
}

bool Excerpt::isTrainedOn(Interval time) const {
    const double middle = time.centre();
    auto nearest = isTrainedAround.lower_bound(middle);
    if (nearest != isTrainedAround.begin() &&
        (nearest == isTrainedAround.end() ||
         middle - std::prev(nearest)->first < nearest->first - middle)) {
        --nearest;
    }
    return nearest == isTrainedAround.end() || nearest->second;
}

bool Excerpt::isComplete(Interval time) const {
    return std::ranges::any_of(complete,
                               [&](Interval stretch) { return stretch.contains(time); }) &&
           std::ranges::none_of(unsure, [&](Interval sound) { return sound.overlaps(time); });
}

double Excerpt::iouWithCalls(Interval time) const {
    double most = 0;
    for (const Interval call : callsNear(*this, time)) {
        most = std::max(most, intersectionOverUnion(time, call));
    }
    return most;
}

double Excerpt::shareInCalls(Interval time) const {
    double shared = 0;
    for (const Interval call : callsNear(*this, time)) {
        shared += time.clippedTo(call).size();
    }
    return shared / time.size();
}

std::vector<Excerpt> readExcerpts(const TrainingSet& trainingSet, const FrontEnd& frontEnd,
                                  const Task& task) {
    const std::vector<Example> examples = evenSample(trainingSet.examples, mostExamples);
    const std::vector<Example> rejected = evenSample(trainingSet.rejected, mostRejected);
    std::vector<Passage> passages = completePassages(trainingSet, frontEnd);
    for (const auto* boxes : {&examples, &rejected}) {
        for (const Example& box : *boxes) {
            passages.push_back(
                {box.signal.get(),
                 box.box.time.widened(surroundings * frontEnd.usualS + frontEnd.windowS)});
        }
    }
    passages = joinedPassages(std::move(passages));

    std::vector<std::optional<Excerpt>> read(passages.size());
    parallelFor(passages.size(), task, [&](std::size_t i) {
        const Passage& passage = passages[i];
        const IndexRange rows = frontEnd.rowsOf(*passage.signal).inside(passage.time);
        if (rows.count <= 0) {
            return;
        }
        BandFeatures features(*passage.signal, frontEnd, rows, task.inner());
        Excerpt& excerpt = read[i].emplace(Excerpt{std::move(features)});
        const auto touches = [&](const Example& box) {
            return box.signal.get() == passage.signal && box.box.time.overlaps(passage.time);
        };
        for (std::size_t index = 0; index < examples.size(); ++index) {
            if (const Example& example = examples[index]; touches(example)) {
                excerpt.examples.push_back(example);
                // This holds for `mostExamples` evenly spaced indices, or for all if there are
                // fewer.
                excerpt.isTrainedAround[example.box.time.centre()] |=
                    index * mostExamples % examples.size() < mostExamples;
            }
        }
        for (const Example& box : rejected) {
            if (touches(box)) {
                excerpt.rejected.push_back(box);
                excerpt.isTrainedAround[box.box.time.centre()] = true;
            }
        }
        for (const auto& [boxes, times] : {std::pair(&trainingSet.examples, &excerpt.calls),
                                           std::pair(&trainingSet.complete, &excerpt.complete)}) {
            for (const Example& box : *boxes) {
                if (touches(box)) {
                    times->push_back(box.box.time);
                }
            }
        }
        std::ranges::sort(excerpt.calls, {}, &Interval::low);
        for (const Interval call : excerpt.calls) {
            excerpt.longestCallS = std::max(excerpt.longestCallS, call.size());
        }
    });
    std::vector<Excerpt> excerpts;
    for (std::optional<Excerpt>& excerpt : read) {
        if (excerpt) {
            excerpts.push_back(std::move(*excerpt));
        }
    }
    return excerpts;
}

} // namespace chirpscope::learn
