#include "core/analysis/learn/candidates.h"

#include "core/analysis/learn/frame_classifier.h"
#include "core/analysis/learn/logistic.h"
#include "core/analysis/learn/segment_features.h"
#include "core/dsp/kernels.h"

namespace chirpscope::learn {
namespace {

/// The first stage alone offers nothing under this score, where hardly a segment is a call.
constexpr double leastUnverifiedScore = 0.1;

/// Returns the segments to which the first stage gives at least the score `lowest`.
std::vector<ScoredInterval> scoredSegments(const Finder& finder, const BandFeatures& features,
                                           double lowest, const Task& task) {
    // The unwanted exemplars take a third of the time, and all but never raise a score. A first
    // pass without them therefore sorts out most segments. A model of version 1 keeps every one.
    const bool hasFirstPass =
        finder.lens.hasWideBand && finder.unwanted.size() > finder.wanted.size();
    LeftOut wantedOnly;
    wantedOnly.allUnwanted = true;
    std::vector<ScoredInterval> scored;
    for (const Segment& segment : proposeSegments(features, finder.lens, finder.faintestDb)) {
        task.checkpoint();
        if (hasFirstPass && scoreOf(finder, features, segment, wantedOnly) < leastVerifiedScore) {
            continue;
        }
        if (const double score = scoreOf(finder, features, segment); score >= lowest) {
            scored.push_back({features.timeOf(segment.rows), score});
        }
    }
    return scored;
}

/// Returns the segment as a candidate of the label that scores it highest.
Candidate verified(const Finder& finder, const BandFeatures& features,
                   const ScoredInterval& segment) {
    const Descriptor descriptor = descriptorAt(finder, features, segment.time);
    Candidate best{segment.time, -1};
    for (const Verifier& verifier : finder.verifiers) {
        const double likeness = kernels::dot(descriptor, verifier.weights) + verifier.offset;
        const double score = sigmoid(logitOf(verifier, segment.score, likeness));
        if (best.verifier == nullptr || score > best.score) {
            best = {segment.time, score, &verifier, segment.score, likeness};
        }
    }
    return best;
}

} // namespace

BandFeatures featuresFor(const Finder& finder, const Signal& signal, IndexRange rows,
                         const Task& task) {
    BandFeatures features(signal, finder.lens, rows, task);
    classifyFrames(features, finder.lens, finder.presence);
    return features;
}

std::vector<ScoredInterval> segmentsToVerify(const Finder& finder, const BandFeatures& features,
                                             const Task& task) {
    std::vector<ScoredInterval> segments =
        withoutNearDuplicates(scoredSegments(finder, features, leastVerifiedScore, task));
    for (ScoredInterval& segment : segments) {
        segment = {finder.asDrawn(segment.time), logit(segment.score)};
    }
    std::erase_if(segments, [](const ScoredInterval& segment) { return segment.time.size() <= 0; });
    return segments;
}

Descriptor descriptorAt(const Finder& finder, const BandFeatures& features, Interval time) {
    return descriptorOf(Detail::of(features, time), time.size() / finder.lens.usualS);
}

double logitOf(const Verifier& verifier, double firstLogit, double likeness) {
    return verifier.intercept + verifier.firstStageWeight * firstLogit +
           verifier.likenessWeight * likeness;
}

std::vector<Candidate> candidatesIn(const Finder& finder, const BandFeatures& features,
                                    double lowest, const Task& task) {
    std::vector<Candidate> all;
    std::vector<ScoredInterval> rivals;
    if (finder.verifiers.empty()) {
        rivals = scoredSegments(finder, features, std::max(lowest, leastUnverifiedScore), task);
        for (ScoredInterval& segment : rivals) {
            segment.index = all.size();
            all.push_back({finder.asDrawn(segment.time), segment.score});
        }
    } else {
        for (const ScoredInterval& segment : segmentsToVerify(finder, features, task)) {
            task.checkpoint();
            if (const Candidate one = verified(finder, features, segment); one.score >= lowest) {
                rivals.push_back({one.time, one.score, all.size()});
                all.push_back(one);
            }
        }
    }
    std::vector<Candidate> winners;
    for (const ScoredInterval& winner : nonMaximumSuppression(std::move(rivals))) {
        winners.push_back(all[winner.index]);
        winners.back().middleS = winner.time.centre();
    }
    return winners;
}

} // namespace chirpscope::learn
