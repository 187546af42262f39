#pragma once

#include "core/analysis/detect/detect.h"
#include "core/analysis/learn/traits.h"

namespace chirpscope::learn {

/// What the user has said about some recordings, which may differ in sample rate.
struct Lesson {
    std::vector<std::string> labels{};
    /// The kind of each is the index of its label.
    std::vector<Example> examples{};
    std::vector<Example> rejected{};
    /// Stretches in which every call is among the examples. Only their times count.
    std::vector<Example> complete{};
    /// Where to listen. By default, wherever the examples are.
    std::optional<Interval> band{};
};

/// Says that no call before the end of `example` is left out of the examples of its signal.
void markCompleteUpTo(Lesson& lesson, const Example& example);

/// Learns from one example upwards. Throws UnsuitedSearch for an example that cannot be one.
Model learnFrom(const Lesson& lesson, const Task& task, const Traits& start = usualWeights());

/// The calls in `span`, in order, down to a score of `lowest`. Each one's `example` is the index of
/// its label. Memory does not grow with the length searched, and the result does not depend on the
/// number of threads. Throws UnsuitedSearch if the recording lacks a band of the model.
std::vector<Detection> search(const Model& model, const Signal& signal, Interval span,
                              double lowest, const Task& task);

/// The index of the likeliest label for a box, or nothing if it lies in none of the model's bands.
std::optional<std::size_t> suggestLabel(const Model& model, const Signal& signal, const Region& box,
                                        const Task& task);

/// How well a cut that shares `overlap` with a call redraws it, from 0 to 1: what is learned.
double meritOf(double overlap);

} // namespace chirpscope::learn
