#include "core/analysis/learn/segment_features.h"

#include "core/analysis/learn/logistic.h"
#include "core/dsp/kernels.h"

#include <bit>
#include <cmath>

namespace chirpscope::learn {
namespace {

/// A similarity loses this much for each factor of e between the two durations.
constexpr float durationCost = 0.15F;
/// A contrast of this size saturates to one half. The first is for levels, and the second for the
/// presence.
constexpr float kneeDb = 4;
constexpr float logitKnee = 1.5F;

struct Nearest {
    float picture = -1;
    float timbre = -1;
    bool exists = false;
};

Nearest nearestOf(std::span<const Exemplar> exemplars, const std::vector<bool>& leftOut,
                  const Patch& patch, double durationS) {
    Nearest nearest;
    for (std::size_t i = 0; i < exemplars.size(); ++i) {
        if (i >= leftOut.size() || !leftOut[i]) {
            nearest = {
                std::max(nearest.picture, pictureSimilarity(exemplars[i], patch, durationS)),
                std::max(nearest.timbre, kernels::dot(patch.timbre, exemplars[i].look.timbre)),
                true};
        }
    }
    return nearest;
}

float above(float value) {
    return std::max(value, 0.0F);
}

float logRatio(double a, double b) {
    return std::log(static_cast<float>(a / b));
}

/// Squashes a value into the range from -1 to 1, with `knee` going to one half (a softsign).
float saturated(float value, float knee) {
    return value / (std::abs(value) + knee);
}

CurveFeatures curveFeatures(const Contrast& own, const Contrast& usual, bool isPresence) {
    const float knee = isPresence ? logitKnee : kneeDb;
    const float louder = isPresence ? saturated(own.mean - usual.mean, 2 * knee)
                                    : logRatio(above(own.mean) + 2, above(usual.mean) + 2);
    return {.overLouderFlank = saturated(own.overLouder, knee),
            .overQuieterFlank = saturated(own.overQuieter, knee),
            .fainterThanExamples = above(-louder),
            .louderThanExamples = above(louder),
            .level = saturated(own.mean, 2 * knee),
            .notch = 2 * own.notch,
            .notchBeyondExamples = 2 * above(own.notch - usual.notch)};
}

} // namespace

float pictureSimilarity(const Exemplar& exemplar, const Patch& patch, double durationS) {
    return kernels::dot(patch.picture, exemplar.look.picture) -
           durationCost * std::abs(logRatio(durationS, exemplar.durationS));
}

FeatureVector featureVectorOf(const Finder& finder, const BandFeatures& features,
                              const Segment& segment, const LeftOut& leftOut) {
    const Contrasts contrasts = contrastsOf(features, finder.lens, segment.rows);
    const Contrast& energy = contrasts[0];
    const Contrast& peak = contrasts[1];
    const float notch = std::min(energy.notch, peak.notch);
    const float isolation =
        2 * above(saturated(std::max(energy.overLouder, peak.overLouder), kneeDb)) * (1 - notch);
    const float loud = std::min(1.0F, above(peak.mean) / (above(finder.usualReliefs[1].mean) + 1));
    const float strong = isolation * loud * loud;

    const FrontEnd& frontEnd = finder.lens;
    const double duration = features.timeOf(segment.rows).size();
    const float shorter = above(logRatio(frontEnd.shortestS, duration));
    const float longer = above(logRatio(duration, frontEnd.longestS));
    // Examples of equal duration predict the next call's duration better than varied ones do.
    const float evenness = 1 / (1 + 2 * logRatio(frontEnd.longestS, frontEnd.shortestS));
    // The more examples there are, the less likely is a call that is unlike them all.
    const float many = saturated(static_cast<float>(finder.wanted.size()), 10);
    const float manyUnwanted = 2 * saturated(static_cast<float>(finder.unwanted.size()), 3);

    const Patch patch = Patch::of(features, segment.rows);
    Nearest wanted = nearestOf(finder.wanted, leftOut.wanted, patch, duration);
    if (!wanted.exists) {
        wanted = {finder.usualPicture, finder.usualTimbre};
    }
    const Nearest unwanted = leftOut.allUnwanted
                                 ? Nearest()
                                 : nearestOf(finder.unwanted, leftOut.unwanted, patch, duration);
    const float shortfall = above(finder.usualPicture - wanted.picture);
    const float doubt = unwanted.picture - wanted.picture;

    // The constant factors give the features a similar spread, so that one L2 penalty suits all.
    const SegmentFeatures named{
        .energy = curveFeatures(energy, finder.usualReliefs[0], false),
        .peak = curveFeatures(peak, finder.usualReliefs[1], false),
        .presence = curveFeatures(contrasts[2], finder.usualReliefs[2], true),
        .isolation = isolation,
        .isolationIfDurationsVary = isolation * (1 - evenness),
        .intercept = 1,
        .isSlidingWindow = segment.isSlidingWindow ? 1.0F : 0.0F,
        .durationEvenness = evenness,
        .sharedNotch = 2 * notch,
        .tooShort = shorter,
        .tooLong = longer,
        .tooLongSaturated = 2 * saturated(longer, 0.5F),
        .durationOutlierIfManyExamples = (many - 0.5F) * (shorter + longer),
        .durationOffMedianIfEven = evenness * std::abs(logRatio(duration, frontEnd.usualS)),
        .pictureSimilarity = 2 * wanted.picture,
        .pictureShortfall = 2 * shortfall,
        .timbreSimilarity = wanted.timbre,
        .timbreShortfall = above(finder.usualTimbre - wanted.timbre),
        .pictureOutlierIfManyExamples =
            2 * many * saturated(above(finder.oddPicture - wanted.picture), 0.1F),
        .tooShortIfStrong = strong * shorter,
        .tooLongIfStrong = strong * longer,
        .pictureShortfallIfStrong = 2 * strong * shortfall,
        .pictureNearerUnwanted = manyUnwanted * above(doubt + 0.2F),
        .timbreNearerUnwanted = above(unwanted.timbre - wanted.timbre + 0.2F),
        .pictureMatchesUnwanted = 4 * above(unwanted.picture - 0.7F),
        .pictureShortfallIfManyUnwanted = manyUnwanted * shortfall,
        .pictureMarginOverUnwanted = manyUnwanted * std::clamp(-doubt, -0.3F, 0.3F)};

    const auto values = std::bit_cast<std::array<float, segmentFeatureCount>>(named);
    FeatureVector featureVector{};
    std::ranges::copy(values, featureVector.begin());
    std::ranges::copy(patch.timbre,
                      std::ranges::copy(patch.picture, &featureVector[segmentFeatureCount]).out);
    return featureVector;
}

double scoreOf(const Finder& finder, const BandFeatures& features, const Segment& segment,
               const LeftOut& leftOut) {
    return sigmoid(
        kernels::dot(featureVectorOf(finder, features, segment, leftOut), finder.judgement));
}

const Exemplar& nearestExemplar(const Finder& finder, const Patch& patch, double durationS,
                                std::optional<std::size_t> label) {
    return *std::ranges::max_element(finder.wanted, {}, [&](const Exemplar& exemplar) {
        return std::pair(exemplar.label == label, pictureSimilarity(exemplar, patch, durationS));
    });
}

} // namespace chirpscope::learn
