#pragma once

#include "core/analysis/learn/learn.h"

#include <map>

namespace chirpscope::learn {

/// At most this many examples become exemplars, unless more are needed to give each label a few.
/// Every segment is compared with each exemplar, so a larger number makes a search slower.
inline constexpr std::size_t mostExamples = 160;

/// At most this many rejections are learned from.
inline constexpr std::size_t mostRejected = 100;

/// Returns at most about `most` of the boxes, evenly spaced within each label.
std::vector<Example> evenSample(const std::vector<Example>& all, std::size_t most);

/// An excerpt is a stretch of a recording that is read for training, with what the user marked in
/// it.
struct Excerpt {
    BandFeatures features;
    /// These are the sampled examples and rejections that lie in the excerpt.
    std::vector<Example> examples{};
    std::vector<Example> rejected{};
    /// These are the times of all examples that touch the excerpt, including those not sampled.
    /// They are in order of their beginnings.
    std::vector<Interval> calls{};
    double longestCallS = 0;
    /// This maps the middle of each of `examples` and `rejected` to whether the segments around it
    /// are used for training.
    std::map<double, bool> isTrainedAround{};
    std::vector<Interval> complete{};
    /// These unlabelled sounds lie in complete stretches but may be calls all the same, so they are
    /// not used as negatives.
    std::vector<Interval> unsure{};

    /// Returns whether a segment at `time` is used for training, which depends on the nearest box.
    /// Only the segments around `mostExamples` examples are used. Each is compared with every
    /// exemplar, so using all would take a time that grows with the square of the number of labels.
    bool isTrainedOn(Interval time) const;
    /// Returns whether `time` lies in a complete stretch and touches no unsure sound.
    bool isComplete(Interval time) const;
    /// Returns the largest intersection over union of `time` with a call.
    double iouWithCalls(Interval time) const;
    /// Returns the share of `time` that lies in calls.
    double shareInCalls(Interval time) const;
};

/// Reads the surroundings of the training set's boxes, and a bounded amount of its complete
/// stretches. If there are very many boxes, an even sample of each label is taken.
std::vector<Excerpt> readExcerpts(const TrainingSet& trainingSet, const FrontEnd& frontEnd,
                                  const Task& task);

} // namespace chirpscope::learn
