#pragma once

#include "core/analysis/learn/patch.h"

#include <optional>
#include <string>

namespace chirpscope::learn {

/// An exemplar is a sound that the model stores, so that segments can be compared with it.
struct Exemplar {
    Patch look;
    double durationS = 0;
    Interval band;
    /// This is an index into the model's labels.
    std::size_t label = 0;
};

/// The slack is how far the user draws an edge outside the edge of a segment. It is a simple form
/// of bounding-box regression. It is held both in seconds and as a share of the duration, and the
/// smaller is applied, so that the slack of long calls does not swallow short ones.
struct Slack {
    double seconds = 0;
    double share = 0;

    double of(double durationS) const;
};

/// An edge rule says how a candidate's box is fitted to its own sound, as edges.h describes.
struct EdgeRule {
    /// The envelope follows the strongest cell of the box's band, or else the mean of them all.
    bool followsPeak = false;

    /// These are the slacks in time, and in frequency as shares of the sound's bandwidth.
    Slack before;
    Slack after;
    double below = 0;
    double above = 0;
    /// This is false if most examples have the very same band, which the candidates then keep.
    bool fitsBand = false;
};

/// A verifier is the second stage for one label. It tells the call from the survey's other sounds.
struct Verifier {
    std::size_t label = 0;
    /// A sound's likeness is the dot product of these with its descriptor, plus the offset. It is
    /// about 0 for the survey's other sounds, and about 1 for calls.
    std::vector<float> weights;
    float offset = 0;
    /// The log odds of a call are the intercept, plus the weighted log odds of the first stage,
    /// plus the weighted likeness.
    float intercept = 0;
    float firstStageWeight = 1;
    float likenessWeight = 0;
    /// The intercept was worked out from this, which calibration.h defines.
    float commonness = 0;
};

/// A finder is the trained detector for the calls in one band. A model file stores its members
/// under keys of the same names.
struct Finder {
    FrontEnd lens;
    /// These are the frame classifier's weights, one for each frame feature.
    std::vector<float> presence;
    /// The wanted exemplars are examples. The unwanted ones are rejections and hard negatives.
    std::vector<Exemplar> wanted;
    std::vector<Exemplar> unwanted;
    /// These are the medians of the examples' contrasts.
    Contrasts usualReliefs{};
    /// Each example has a similarity to its nearest neighbour among the other examples. These are
    /// the medians of that similarity, in picture and in timbre.
    float usualPicture = 0;
    float usualTimbre = 0;
    /// This is the tenth percentile of the same similarity in picture.
    float oddPicture = 0;
    /// A segment whose peak curve stays under this level is not scored.
    double faintestDb = 0;
    /// These are the segment classifier's weights, one for each value of a FeatureVector.
    std::vector<float> judgement;
    Slack before;
    Slack after;
    /// There is one for each label, or none where the first stage decides alone.
    std::vector<Verifier> verifiers;
    /// A model of version 1 has none, and its candidates keep the times of their segments.
    std::optional<EdgeRule> edges;

    /// Returns the times that the user would draw for a segment.
    Interval asDrawn(Interval segment) const {
        return {segment.low - before.of(segment.size()), segment.high + after.of(segment.size())};
    }
};

/// A model is all that a search needs. It holds no audio, and does not depend on the sample rate.
struct Model {
    std::vector<std::string> labels;
    /// Labels whose bands lie apart get a finder each, so that their calls may overlap in time.
    std::vector<Finder> finders;
};

} // namespace chirpscope::learn
