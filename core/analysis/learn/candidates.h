#pragma once

#include "core/analysis/learn/descriptor.h"
#include "core/analysis/learn/model.h"
#include "core/analysis/learn/non_maximum_suppression.h"

namespace chirpscope::learn {

/// The second stage looks at the segments to which the first gives at least this score. On the
/// tasks of tests/benchmarks/bench_season.py, they include 99% of the calls.
inline constexpr double leastVerifiedScore = 0.01;

/// Returns the band features of these rows, with their presence curve.
BandFeatures featuresFor(const Finder& finder, const Signal& signal, IndexRange rows,
                         const Task& task);

/// Returns the segments that the second stage looks at. Each has the times that the user would
/// draw, and the first stage's log odds as its score.
std::vector<ScoredInterval> segmentsToVerify(const Finder& finder, const BandFeatures& features,
                                             const Task& task);

/// Returns the descriptor of the sound at `time`.
Descriptor descriptorAt(const Finder& finder, const BandFeatures& features, Interval time);

/// Returns the log odds of a call, from those of the first stage and from the likeness.
double logitOf(const Verifier& verifier, double firstLogit, double likeness);

/// A candidate is a sound that has won over the segments that overlap it.
struct Candidate {
    /// These are the times that the user would draw for its segment.
    Interval time;
    double score = 0;
    /// These are the terms of the calibration, if the finder has verifiers.
    const Verifier* verifier = nullptr;
    double firstLogit = 0;
    double likeness = 0;
    /// The middle of its segment decides which stretch of a search it belongs to.
    double middleS = 0;
};

/// Returns the candidates that score at least `lowest`, in order of time.
std::vector<Candidate> candidatesIn(const Finder& finder, const BandFeatures& features,
                                    double lowest, const Task& task);

} // namespace chirpscope::learn
