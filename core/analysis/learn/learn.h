#pragma once

#include "core/analysis/detect/detect.h"
#include "core/analysis/learn/calibration.h"
#include "core/analysis/learn/segment_features.h"

// The learned detector is a few-shot sound event detector, in two stages. The first finds sounds
// that could be calls, and learns only from the examples and the sound around them:
//
// 1. The front end pools the examples' band into 24 cells, in dB above the background
//    (band_features.h).
// 2. The frame classifier, a logistic regression, gives the log odds that each row lies in a call
//    (frame_classifier.h).
// 3. Every hump of that curve, and of the band's energy and peak, is proposed as a segment
//    (segments.h).
// 4. The segment classifier, a second logistic regression, scores each segment by its contrast,
//    its duration, and its similarity to the nearest wanted and unwanted exemplars
//    (segment_features.h). Its prior weights were fitted to the labelled sets of docs/detectors.md.
//
// Its trainer mines hard negatives from the other sounds before the last drawn example. Without
// `--complete`, it leaves out those that may well be skipped calls. When there are few examples,
// self-training adds the calls that follow them in a series. When there are many, an even sample
// is used. Labels whose bands lie apart are learned apart.
//
// The second stage tells the call from whatever else the survey holds:
//
// 5. Each segment that passes gets a descriptor of its ridges and edges (descriptor.h).
// 6. A verifier, which is a linear discriminant, scores that descriptor. It is trained on copies of
//    the examples (augmentation.h) against a sample of the survey (survey_sample.h), and again with
//    its own finds and the user's verdicts (verifier_training.h).
// 7. The calibration joins both stages' scores with how common the call is (calibration.h). Where
//    calls fill the survey, there is nothing to tell them from, and the first stage decides alone.
//
// Non-maximum suppression then keeps the best of overlapping segments (candidates.h), and each box
// is fitted to its own sound (edges.h).

namespace chirpscope::learn {

/// A training set holds what the user has marked in some recordings, which may differ in sample
/// rate.
struct TrainingSet {
    std::vector<std::string> labels{};
    /// The `kind` of each example is the index of its label.
    std::vector<Example> examples{};
    std::vector<Example> rejected{};
    /// In these stretches, every call is among the examples. Their frequencies are ignored.
    std::vector<Example> complete{};
    /// The detector analyses this band. By default it analyses the band that the examples cover.
    std::optional<Interval> band{};
    /// These recordings, in a scattered order, show what else there is to hear. One that holds a
    /// box must be that box's own signal. With none, only the first stage is trained.
    std::vector<std::shared_ptr<const Signal>> survey{};
};

/// Records that every call in the signal of `example`, up to its end, is among the examples.
void markCompleteUpTo(TrainingSet& trainingSet, const Example& example);

/// The priors are the weights that were fitted to other data than the user's.
struct Priors {
    /// The segment classifier is regularised towards these.
    SegmentWeights segment = priorWeights();
    Calibration calibration = fittedCalibration;
};

/// Trains a model on one or more examples.
/// Throws UnsuitedSearch for an example that is empty, silent or outside the band.
Model learnFrom(const TrainingSet& trainingSet, const Task& task, const Priors& priors = {});

/// Returns the calls in `span` that score at least `lowest`, in order of time. The `example` of
/// each is the index of its label. Memory does not grow with the length searched, and the result
/// does not depend on the number of threads. Throws UnsuitedSearch if the recording lacks a band of
/// the model.
std::vector<Detection> search(const Model& model, const Signal& signal, Interval span,
                              double lowest, const Task& task);

/// Returns the index of the label of the exemplar nearest to a box, or nothing if the box lies in
/// none of the model's bands.
std::optional<std::size_t> suggestLabel(const Model& model, const Signal& signal, const Region& box,
                                        const Task& task);

/// Returns the training target, from 0 to 1, of a segment that has this intersection over union
/// with a call. The target is soft, so that a segment with better edges learns a higher score.
double softTarget(double overlap);

} // namespace chirpscope::learn
