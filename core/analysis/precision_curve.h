#pragma once

#include "core/base/region.h"

#include <optional>
#include <span>
#include <string>

// The chance that a detection is right, as a logistic regression on its score (Wood and Kahl, 2024,
// doi:10.1007/s10336-024-02144-5).
namespace chirpscope {

/// Whether a person found a detection with this score to be right.
struct Verdict {
    double score = 0;
    bool isRight = false;
};

/// Scores from 0 to 1 enter the regression as their logit, and any others as they are.
enum class ScoreScale { Logit, Plain };

/// The scale for scores that span `range`.
ScoreScale scaleOfScores(Interval range);

/// log odds of being right = intercept + slope * (the score on its scale).
struct PrecisionCurve {
    ScoreScale scale = ScoreScale::Logit;
    double intercept = 0;
    double slope = 1;
    /// The covariance of the two, from the inverse of the Fisher information.
    double interceptVariance = 0;
    double covariance = 0;
    double slopeVariance = 0;

    double chanceAt(double score) const;
    /// The 95% Wald interval of that chance.
    Interval chanceIntervalAt(double score) const;
    /// The score at which the chance is `chance`. The slope must not be zero.
    double scoreFor(double chance) const;
    /// The 95% interval of that score, by the delta method, as `dose.p` in R's MASS gives it.
    Interval scoreIntervalFor(double chance) const;
};

/// With fewer verdicts than this, a curve says more about the sample than about the detector.
inline constexpr std::size_t fewestVerdictsForACurve = 10;
/// The same for a curve that starts from what the scores claim.
inline constexpr std::size_t fewestVerdictsForAnEstimate = 5;

/// A curve, or else why the verdicts support none, as words to follow a colon.
struct CurveFit {
    std::optional<PrecisionCurve> curve{};
    std::string reason{};
};

/// The maximum-likelihood fit, as `glm(right ~ x, family = binomial)` gives it. There is no curve
/// for too few verdicts, for verdicts of one kind, where the score separates the right from the
/// wrong, or where higher scores are not clearly more often right.
CurveFit fitPrecisionCurve(std::span<const Verdict> verdicts, ScoreScale scale);

/// The fit with an L2 penalty on leaving the curve that the scores claim: that a score from 0 to 1
/// is the chance itself. It always exists, and so serves while there are few verdicts.
PrecisionCurve estimatePrecisionCurve(std::span<const Verdict> verdicts, ScoreScale scale);

/// How far a score lies from a threshold, roughly in log odds, so that scores of all scales
/// compare. With no threshold, it is the distance from an even chance.
double distanceFromThreshold(double score, std::optional<double> threshold);

} // namespace chirpscope
