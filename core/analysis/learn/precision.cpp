#include "core/analysis/learn/precision.h"

#include "core/analysis/learn/logistic.h"

#include <algorithm>
#include <array>

namespace chirpscope::learn {
namespace {

/// An even sample of more is taken, so that this is quick enough to follow a slider.
constexpr std::size_t mostVerdicts = 300;
/// About that of two verdicts.
constexpr double curveStiffness = 0.5;

/// The log odds that a score is taken for before any verdict.
float presumedLogit(double score) {
    constexpr double evenDb = 10;
    constexpr double dbPerLogit = 6;
    const double chance = std::clamp(score, 0.01, 0.99);
    return static_cast<float>(score > 1 ? (score - evenDb) / dbPerLogit
                                        : std::log(chance / (1 - chance)));
}

} // namespace

std::optional<double> expectedPrecision(std::span<const Verdict> verdicts,
                                        std::span<const double> scores) {
    if (verdicts.size() < fewestVerdicts || scores.empty()) {
        return std::nullopt;
    }
    Cases cases;
    const std::size_t count = std::min(verdicts.size(), mostVerdicts);
    for (std::size_t i = 0; i < count; ++i) {
        const Verdict& verdict = verdicts[i * verdicts.size() / count];
        cases.add(std::array{1.0F, presumedLogit(verdict.score)}, verdict.accepted ? 1 : 0);
    }
    const std::vector<float> curve = fitLogistic(cases, std::array{0.0F, 1.0F}, curveStiffness, {});
    double right = 0;
    for (const double score : scores) {
        right += chanceOf(curve[0] + curve[1] * presumedLogit(score));
    }
    return right / static_cast<double>(scores.size());
}

} // namespace chirpscope::learn
