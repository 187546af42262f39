#include "core/views/gabor/steps.h"

#include <cmath>
#include <map>

namespace chirpscope::gabor {
namespace {

/// A call has ended where its score has fallen this far: 32 dB at the default norm.
constexpr double fadedScore = 1e-4;
/// A call tapers if its first and last steps score less than this part of its strongest.
constexpr double taperedScore = 0.3;
/// Below this part of the strongest score, rates are too uncertain to speak against a sweep.
constexpr double faintScore = 0.05;
constexpr double sameRateMismatch = 0.7;
constexpr double grazingSamples = 0.5;
constexpr std::size_t mostFavourites = 5;

double scoreDensity(const Step& step) {
    return step.score / step.span.size();
}

} // namespace

Steps stepsIn(const WindowPath& path, Interval span) {
    const Interval inner = span.widened(-std::min(grazingSamples, span.size() / 4));
    const auto first = std::ranges::partition_point(path, [&](const Step& step) {
        return step.span.high <= inner.low && step.span.low < span.low;
    });
    const auto end = std::ranges::partition_point(path, [&](const Step& step) {
        return step.span.low < inner.high || step.span.high <= span.high;
    });
    return {first, end};
}

Knot meanWindow(Steps steps, Interval span) {
    const double strongest = scoreDensity(std::ranges::max(steps, {}, scoreDensity));
    double total = 0;
    double time = 0;
    double logSigma = 0;
    double rate = 0;
    for (const Step& step : steps) {
        const Interval part = step.span.clippedTo(span);
        const double weight = part.size() * (strongest > 0 ? scoreDensity(step) / strongest : 1);
        total += weight;
        time += weight * part.centre();
        logSigma += weight * std::log(step.shape.sigma);
        rate += weight * step.shape.rate;
    }
    return {span.clamp(time / total), {std::exp(logSigma / total), rate / total}};
}

std::vector<Shape> favouriteWindows(Steps steps) {
    std::map<std::pair<double, double>, double> totals;
    for (const Step& step : steps) {
        if (const double shear = std::round(step.shape.shear()); shear != 0) {
            totals[{step.shape.sigma, shear}] += step.score;
        }
    }
    std::vector<Shape> shapes;
    for (std::size_t i = 0; i < mostFavourites && !totals.empty(); ++i) {
        const auto best = std::ranges::max_element(totals, {}, [](auto& e) { return e.second; });
        const Shape shape = Shape::sheared(best->first.first, best->first.second);
        for (const double part : {1.0, 0.5, 0.25}) {
            shapes.push_back({std::max(2.0, part * shape.sigma), shape.rate});
        }
        totals.erase(best);
    }
    return shapes;
}

Steps callAtFront(Steps rest) {
    double strongest = 0;
    std::size_t count = 0;
    while (count < rest.size() && scoreDensity(rest[count]) > fadedScore * strongest) {
        strongest = std::max(strongest, scoreDensity(rest[count++]));
    }
    return rest.first(count);
}

bool isLoneSweep(const WindowPath& path, Steps steps) {
    const double strongest = scoreDensity(std::ranges::max(steps, {}, scoreDensity));
    const std::size_t first = steps.data() - path.data();
    const std::size_t end = first + steps.size();
    const double ends = std::max(scoreDensity(steps.front()), scoreDensity(steps.back()));
    if (ends >= taperedScore * strongest ||
        (first > 0 && scoreDensity(path[first - 1]) > fadedScore * strongest) ||
        (end < path.size() && scoreDensity(path[end]) > fadedScore * strongest)) {
        return false;
    }
    const Shape mean = meanWindow(steps, {steps.front().span.low, steps.back().span.high}).shape;
    return std::ranges::all_of(steps, [&](const Step& step) {
        const double sigma = std::min(step.shape.sigma, mean.sigma);
        return scoreDensity(step) < faintScore * strongest ||
               mismatch({sigma, step.shape.rate}, {sigma, mean.rate}) <= sameRateMismatch;
    });
}

} // namespace chirpscope::gabor
