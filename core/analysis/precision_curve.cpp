#include "core/analysis/precision_curve.h"

#include "core/analysis/learn/logistic.h"
#include "core/base/number_text.h"

#include <algorithm>
#include <array>
#include <cmath>
#include <vector>

namespace chirpscope {
namespace {

/// A score of exactly 0 or 1 has no logit, and counts as this far from it. BirdNET rounds its
/// scores to four decimals.
constexpr double nearestToCertain = 1e-4;
/// The 97.5th percentile of the normal distribution.
constexpr double normal95 = 1.959963984540054;
/// The slope must lower the deviance by this much: a one-sided likelihood-ratio test at 5%. Without
/// it, a score that says nothing would get a threshold half of the time.
constexpr double leastDevianceDrop = 2.706;
/// This penalty weighs about as much as two verdicts. More keeps closer to the scores' own claim.
constexpr double claimL2Penalty = 0.5;
/// The slope is held this many times as firmly as the intercept. Verdicts near the threshold say
/// little about it, and a slope that they turned by chance would misjudge all the high scores.
constexpr double claimSlopeFirmness = 5;
/// What a score in dB is taken to claim: an even chance at the first, and one logit more for each
/// of the second.
constexpr double evenChanceDb = 10;
constexpr double dbPerLogit = 6;

double logOddsOf(double chance) {
    return std::log(chance / (1 - chance));
}

double onScale(double score, ScoreScale scale) {
    if (scale == ScoreScale::Plain) {
        return score;
    }
    return logOddsOf(score <= 0 ? nearestToCertain : score >= 1 ? 1 - nearestToCertain : score);
}

double offScale(double x, ScoreScale scale) {
    return scale == ScoreScale::Plain ? x : learn::sigmoid(x);
}

/// A logistic regression on one predictor, which is first standardised as (x - centre) / spread.
class LineRegression {
public:
    /// An intercept and a slope.
    using Line = std::array<double, 2>;

    LineRegression(std::span<const Verdict> verdicts, ScoreScale scale, double centre,
                   double spread)
        : scale_(scale), centre_(centre), spread_(spread) {
        for (const Verdict& verdict : verdicts) {
            points_.push_back({(onScale(verdict.score, scale) - centre) / spread, verdict.isRight});
        }
    }

    double deviance(const Line& line) const {
        double sum = 0;
        for (const auto& [x, isRight] : points_) {
            const double against = (isRight ? -1 : 1) * (line[0] + line[1] * x);
            sum += std::max(against, 0.0) + std::log1p(std::exp(-std::abs(against)));
        }
        return 2 * sum;
    }

    /// Newton's method from `prior`, with the step halved until it helps.
    Line fit(const Line& prior, double penalty) const {
        constexpr int mostSteps = 100;
        constexpr double smallestStep = 1e-10;
        const auto cost = [&](const Line& line) {
            return deviance(line) +
                   penalty * (std::pow(line[0] - prior[0], 2) + std::pow(line[1] - prior[1], 2));
        };
        Line line = prior;
        for (int count = 0; count < mostSteps; ++count) {
            Line gradient{penalty * (prior[0] - line[0]), penalty * (prior[1] - line[1])};
            for (const auto& [x, isRight] : points_) {
                const double residual = (isRight ? 1 : 0) - learn::sigmoid(line[0] + line[1] * x);
                gradient = {gradient[0] + residual, gradient[1] + residual * x};
            }
            const auto [first, both, second] = covarianceAt(line, penalty);
            Line step{first * gradient[0] + both * gradient[1],
                      both * gradient[0] + second * gradient[1]};
            const double before = cost(line);
            const auto isLarge = [&] {
                const double size = std::hypot(step[0], step[1]);
                return size > smallestStep && std::isfinite(size);
            };
            while (isLarge() && cost({line[0] + step[0], line[1] + step[1]}) > before) {
                step = {step[0] / 2, step[1] / 2};
            }
            if (!isLarge()) {
                break;
            }
            line = {line[0] + step[0], line[1] + step[1]};
        }
        return line;
    }

    /// In terms of the predictor as it was given.
    PrecisionCurve curveOf(const Line& line, double penalty) const {
        const auto [first, both, second] = covarianceAt(line, penalty);
        const double shift = centre_ / spread_;
        return {scale_,
                line[0] - line[1] * shift,
                line[1] / spread_,
                first - 2 * shift * both + shift * shift * second,
                (both - shift * second) / spread_,
                second / (spread_ * spread_)};
    }

private:
    /// The inverse of the information matrix: its first, off-diagonal and second entries.
    std::array<double, 3> covarianceAt(const Line& line, double penalty) const {
        double first = penalty;
        double both = 0;
        double second = penalty;
        for (const Verdict& point : points_) {
            const double chance = learn::sigmoid(line[0] + line[1] * point.score);
            const double weight = chance * (1 - chance);
            first += weight;
            both += weight * point.score;
            second += weight * point.score * point.score;
        }
        const double determinant = first * second - both * both;
        return {second / determinant, -both / determinant, first / determinant};
    }

    ScoreScale scale_;
    double centre_;
    double spread_;
    /// Each score is the standardised predictor.
    std::vector<Verdict> points_;
};

double logOddsErrorAt(const PrecisionCurve& curve, double x) {
    return std::sqrt(std::max(0.0, curve.interceptVariance + 2 * x * curve.covariance +
                                       x * x * curve.slopeVariance));
}

/// The lowest and the highest score of the verdicts of one kind. Reversed if there is none.
Interval scoresOfKind(std::span<const Verdict> verdicts, bool isRight) {
    Interval range{HUGE_VAL, -HUGE_VAL};
    for (const Verdict& verdict : verdicts) {
        if (verdict.isRight == isRight) {
            range = {std::min(range.low, verdict.score), std::max(range.high, verdict.score)};
        }
    }
    return range;
}

} // namespace

ScoreScale scaleOfScores(Interval range) {
    return range.low >= 0 && range.high <= 1 ? ScoreScale::Logit : ScoreScale::Plain;
}

double PrecisionCurve::chanceAt(double score) const {
    return learn::sigmoid(intercept + slope * onScale(score, scale));
}

Interval PrecisionCurve::chanceIntervalAt(double score) const {
    const double x = onScale(score, scale);
    const double margin = normal95 * logOddsErrorAt(*this, x);
    return {learn::sigmoid(intercept + slope * x - margin),
            learn::sigmoid(intercept + slope * x + margin)};
}

double PrecisionCurve::scoreFor(double chance) const {
    return offScale((logOddsOf(chance) - intercept) / slope, scale);
}

Interval PrecisionCurve::scoreIntervalFor(double chance) const {
    const double x = (logOddsOf(chance) - intercept) / slope;
    const double margin = normal95 * logOddsErrorAt(*this, x) / std::abs(slope);
    return {offScale(x - margin, scale), offScale(x + margin, scale)};
}

CurveFit fitPrecisionCurve(std::span<const Verdict> verdicts, ScoreScale scale) {
    const std::string count = std::to_string(verdicts.size());
    if (verdicts.size() < fewestVerdictsForACurve) {
        return {.reason = "too few verdicts with a score (" + count + " of at least " +
                          std::to_string(fewestVerdictsForACurve) + ")"};
    }
    const Interval right = scoresOfKind(verdicts, true);
    const Interval wrong = scoresOfKind(verdicts, false);
    if (wrong.low > wrong.high) {
        return {.reason = "all " + count + " were right; judge some with lower scores"};
    }
    if (right.low > right.high) {
        return {.reason = "all " + count + " were wrong; judge some with higher scores"};
    }
    const Interval all{std::min(right.low, wrong.low), std::max(right.high, wrong.high)};
    if (all.size() == 0) {
        return {.reason = "all " + count + " have the same score"};
    }
    if (wrong.high <= right.low) {
        return {.reason = "no wrong one scores over " + roundedText(wrong.high, 3) +
                          " and no right one under " + roundedText(right.low, 3) +
                          ", so no curve fits; judge more near those scores"};
    }
    const char* const saysNothing = "higher scores are not clearly more often right";
    if (right.high <= wrong.low) {
        return {.reason = saysNothing};
    }
    const Interval xs = Interval::between(onScale(all.low, scale), onScale(all.high, scale));
    const LineRegression regression(verdicts, scale, xs.centre(),
                                    xs.size() > 0 ? xs.size() / 2 : 1);
    const auto rights = static_cast<double>(std::ranges::count(verdicts, true, &Verdict::isRight));
    const LineRegression::Line flat{logOddsOf(rights / static_cast<double>(verdicts.size())), 0};
    const LineRegression::Line line = regression.fit(flat, 0);
    if (line[1] <= 0 || regression.deviance(flat) - regression.deviance(line) < leastDevianceDrop) {
        return {.reason = saysNothing};
    }
    return {.curve = regression.curveOf(line, 0)};
}

PrecisionCurve estimatePrecisionCurve(std::span<const Verdict> verdicts, ScoreScale scale) {
    const bool isPlain = scale == ScoreScale::Plain;
    const LineRegression regression(verdicts, scale, isPlain ? evenChanceDb : 0,
                                    claimSlopeFirmness * (isPlain ? dbPerLogit : 1));
    return regression.curveOf(regression.fit({0, claimSlopeFirmness}, claimL2Penalty),
                              claimL2Penalty);
}

double distanceFromThreshold(double score, std::optional<double> threshold) {
    if (scaleOfScores(Interval::between(score, threshold.value_or(score))) == ScoreScale::Plain) {
        return std::abs(score - threshold.value_or(evenChanceDb)) / dbPerLogit;
    }
    return std::abs(onScale(score, ScoreScale::Logit) -
                    onScale(threshold.value_or(0.5), ScoreScale::Logit));
}

} // namespace chirpscope
