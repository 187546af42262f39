#pragma once

#include "core/analysis/learn/model.h"
#include "core/analysis/learn/segments.h"

#include <cstddef>

namespace chirpscope::learn {

/// These features say how a segment stands out on one curve.
struct CurveFeatures {
    /// These say how far the segment stands above its louder flank, and above its quieter one.
    float overLouderFlank;
    float overQuieterFlank;
    /// These say how much fainter or louder it is than the median example. One of them is zero.
    float fainterThanExamples;
    float louderThanExamples;
    /// This is its mean on the curve.
    float level;
    /// These are the depth of its deepest valley, and the excess of that over the median example's.
    float notch;
    float notchBeyondExamples;
};

/// The segment features say how a segment compares with the examples. None has a unit, so that one
/// set of weights is a fair prior for any animal. Model files store the weights in this order.
struct SegmentFeatures {
    CurveFeatures energy;
    CurveFeatures peak;
    CurveFeatures presence;
    /// The isolation is high for one unbroken sound that stands above its flanks, whatever the
    /// examples are like. The second feature weights it by how much their durations vary.
    float isolation;
    float isolationIfDurationsVary;
    /// This is always 1.
    float intercept;
    /// This is 1 for a sliding window, and 0 for a hump.
    float isSlidingWindow;
    /// This is 1 if all examples last equally long, and falls as their durations spread.
    float durationEvenness;
    /// This is the smaller of the notches on the energy and peak curves.
    float sharedNotch;
    /// These are the log ratios by which the segment is shorter than the shortest example, or
    /// longer than the longest.
    float tooShort;
    float tooLong;
    float tooLongSaturated;
    /// This is the sum of those ratios, weighted by the number of examples.
    float durationOutlierIfManyExamples;
    /// This is the size of the log ratio to the median duration, weighted by the evenness.
    float durationOffMedianIfEven;
    /// These are the similarities to the nearest wanted exemplar. A shortfall is how far one falls
    /// under that of the median example.
    float pictureSimilarity;
    float pictureShortfall;
    float timbreSimilarity;
    float timbreShortfall;
    /// This is the shortfall from the oddest examples, weighted by the number of examples.
    float pictureOutlierIfManyExamples;
    /// These interactions forgive more in a strong segment, which is isolated and as loud as the
    /// examples.
    float tooShortIfStrong;
    float tooLongIfStrong;
    float pictureShortfallIfStrong;
    /// These grow as the nearest unwanted exemplar becomes as similar as the nearest wanted one.
    float pictureNearerUnwanted;
    float timbreNearerUnwanted;
    /// This grows as the segment becomes a close copy of an unwanted exemplar.
    float pictureMatchesUnwanted;
    /// These are the shortfall in picture, and the lead of the wanted exemplar over the unwanted
    /// one. Both are weighted by the number of unwanted exemplars.
    float pictureShortfallIfManyUnwanted;
    float pictureMarginOverUnwanted;
};

inline constexpr std::size_t segmentFeatureCount = sizeof(SegmentFeatures) / sizeof(float);
/// The features before the intercept say whether a segment is one whole sound, which depends little
/// on the animal.
inline constexpr std::size_t shapeFeatureCount =
    offsetof(SegmentFeatures, intercept) / sizeof(float);
/// This holds a weight for each segment feature, in the same order.
using SegmentWeights = std::array<float, segmentFeatureCount>;

/// Returns the weights that training starts from, and is regularised towards.
const SegmentWeights& priorWeights();

/// These flags mark the exemplars to leave out, so that a training sample is not scored by its
/// similarity to itself.
struct LeftOut {
    std::vector<bool> wanted;
    std::vector<bool> unwanted;
    bool allUnwanted = false;
};

/// The segment classifier's input is the segment features, followed by the values of the patch.
using FeatureVector = std::array<float, segmentFeatureCount + Patch::pictureSize + 2 * cellCount>;
FeatureVector featureVectorOf(const Finder& finder, const BandFeatures& features,
                              const Segment& segment, const LeftOut& leftOut = {});

/// Returns the probability that the segment is a call.
double scoreOf(const Finder& finder, const BandFeatures& features, const Segment& segment,
               const LeftOut& leftOut = {});

/// Returns the correlation of two pictures, less a penalty for the difference in duration.
float pictureSimilarity(const Exemplar& exemplar, const Patch& patch, double durationS);

/// Returns the wanted exemplar that is most similar to a sound: its nearest neighbour.
/// With a `label`, it looks only at the exemplars of that label, if there are any.
const Exemplar& nearestExemplar(const Finder& finder, const Patch& patch, double durationS,
                                std::optional<std::size_t> label = {});

} // namespace chirpscope::learn
