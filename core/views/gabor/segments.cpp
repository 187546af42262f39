#include "core/views/gabor/segments.h"

#include "core/views/gabor/window_fit.h"

#include <cmath>
#include <map>

namespace chirpscope::gabor {
namespace {

using Steps = std::span<const Step>;

/// Windows within this mismatch of their mean share a segment: a shear of 0.5, or half an octave.
constexpr double alikeMismatch = 0.065;
/// A segment shorter than this many sigmas keeps the survey's window. Cut out of its surroundings
/// it would give a window that fits the cut instead of the call.
constexpr double leastSigmasToRefine = 5;
/// A long segment is fitted on this many of its strongest blocks.
constexpr std::size_t mostBlocks = 4;
constexpr double longestSigma = 1 << 16;

/// The mean of the steps' windows and times, weighted by score, or by duration in silence.
class MeanWindow {
public:
    void add(const Step& step, Interval within) {
        const Interval part = step.span.clippedTo(within);
        if (step.score > 0 && !hasSound_ && part.size() > 0) {
            *this = {};
            hasSound_ = true;
        }
        const double weight = part.size() * (hasSound_ ? step.score / step.span.size() : 1);
        weight_ += weight;
        logSigma_ += weight * std::log(step.shape.sigma);
        rate_ += weight * step.shape.rate;
        time_ += weight * part.centre();
    }

    bool hasSound() const { return hasSound_; }
    Shape shape() const { return {std::exp(logSigma_ / weight_), rate_ / weight_}; }
    double time() const { return time_ / weight_; }

private:
    bool hasSound_ = false;
    double weight_ = 0;
    double logSigma_ = 0;
    double rate_ = 0;
    double time_ = 0;
};

bool alike(const Step& a, const Step& b) {
    return (a.score > 0) == (b.score > 0) && mismatch(a.shape, b.shape) <= 2 * alikeMismatch;
}

Steps stepsIn(const WindowPath& path, Interval span) {
    const auto first =
        std::ranges::partition_point(path, [&](const Step& s) { return s.span.high <= span.low; });
    const auto end =
        std::ranges::partition_point(path, [&](const Step& s) { return s.span.low < span.high; });
    return {first, end};
}

/// All of `span` if it is short, else its strongest blocks, neighbours joined.
std::vector<Excerpt> excerptsOf(const Background& background, Steps steps, Interval span,
                                double sigma, const Task& task) {
    const IndexRange whole = samplesOf(span);
    const auto block = static_cast<std::int64_t>(std::max(32768.0, 24 * sigma));
    std::vector<double> scores((whole.count + block - 1) / block);
    for (const Step& step : steps) {
        const auto offset = static_cast<std::int64_t>(span.clamp(step.span.centre())) - whole.first;
        scores[std::min(offset, whole.count - 1) / block] += step.score;
    }
    std::vector<bool> chosen(scores.size());
    for (std::size_t i = 0; i < std::min(mostBlocks, scores.size()); ++i) {
        const auto best = std::ranges::max_element(scores);
        chosen[best - scores.begin()] = true;
        *best = -1;
    }
    std::vector<Excerpt> excerpts;
    for (auto from = std::ranges::find(chosen, true); from != chosen.end();) {
        const auto to = std::find(from, chosen.end(), false);
        const std::int64_t first = (from - chosen.begin()) * block;
        const std::int64_t end = std::min(whole.count, (to - chosen.begin()) * block);
        excerpts.push_back(background.weighted({whole.first + first, end - first}, task));
        from = std::find(to, chosen.end(), true);
    }
    return excerpts;
}

/// Starting points for a segment that holds several kinds of sound: the windows that gathered the
/// most score along the path, each also at a half and a quarter of its length.
std::vector<Shape> favouriteWindows(Steps steps) {
    constexpr std::size_t most = 5;
    std::map<std::pair<double, double>, double> totals;
    for (const Step& step : steps) {
        totals[{step.shape.sigma, std::round(step.shape.shear())}] += step.score;
    }
    std::vector<Shape> shapes;
    for (std::size_t i = 0; i < most && !totals.empty(); ++i) {
        const auto best = std::ranges::max_element(totals, {}, [](auto& e) { return e.second; });
        const Shape shape = Shape::sheared(best->first.first, best->first.second);
        for (const double part : {1.0, 0.5, 0.25}) {
            if (shape.rate != 0 && part * shape.sigma >= 2) {
                shapes.push_back({part * shape.sigma, shape.rate});
            }
        }
        totals.erase(best);
    }
    return shapes;
}

Segment fitSegment(const Band& band, const Background& background, const WindowPath& path,
                   Interval span, Criterion criterion, double tolerance, const Task& task) {
    const Steps steps = stepsIn(path, span);
    MeanWindow mean;
    for (const Step& step : steps) {
        mean.add(step, span);
    }
    Segment segment{span, mean.shape(), Interval::around(mean.time(), 0), mean.hasSound()};
    const bool uniform = std::ranges::all_of(steps, [&](const Step& step) {
        return mismatch(step.shape, segment.shape) <= 2.01 * alikeMismatch;
    });
    if (uniform && span.size() > 2 * segment.shape.sigma) {
        segment.core = span.widened(-segment.shape.sigma);
    }
    const bool alone = span == band.span();
    if (!segment.hasSound || (!alone && span.size() < leastSigmasToRefine * segment.shape.sigma)) {
        return segment;
    }

    const Interval surveyed = surveyedSigmas(band);
    const WindowFit fit(band, excerptsOf(background, steps, span, segment.shape.sigma, task),
                        criterion);
    Interval sigmas{1.5, std::clamp(span.size() / 2, 4.0, longestSigma)};
    if (alone || !uniform) {
        std::vector<Shape> candidates = favouriteWindows(steps);
        std::ranges::copy(plainWindows({2, std::min(surveyed.high, sigmas.high)}),
                          std::back_inserter(candidates));
        candidates.push_back(segment.shape);
        segment.shape = fit.bestOf(candidates, task);
    } else if (segment.shape.sigma < 0.99 * surveyed.high) {
        sigmas = Interval{segment.shape.sigma / 2, segment.shape.sigma * 2}.clippedTo(sigmas);
    }
    const Shape start = segment.shape;
    segment.shape = fit.refined(start, sigmas, tolerance, task);
    if (segment.shape.sigma > 2 * start.sigma) {
        // The rate matters more to the longer window than the first search allowed for.
        segment.shape = fit.refined(segment.shape, sigmas, tolerance, task);
    }
    return segment;
}

} // namespace

std::vector<double> automaticBoundaries(const WindowPath& path) {
    std::vector<double> boundaries;
    // A run is alike throughout if its steps are like those with its lowest and highest rate.
    const Step* lowest = &path.front();
    const Step* highest = lowest;
    for (const Step& step : path) {
        if (!alike(step, *lowest) || !alike(step, *highest)) {
            boundaries.push_back(step.span.low);
            lowest = highest = &step;
        }
        lowest = step.shape.rate < lowest->shape.rate ? &step : lowest;
        highest = step.shape.rate > highest->shape.rate ? &step : highest;
    }
    return boundaries;
}

std::vector<Segment> fitSegments(const Band& band, const Background& background,
                                 const WindowPath& path, std::span<const double> boundaries,
                                 Criterion criterion, const Task& task) {
    std::vector<Segment> segments(boundaries.size() + 1);
    // With many segments nobody reads the digits, and the picture cannot show a change of 2%.
    const double tolerance = segments.size() <= 16 ? 1e-3 : 2e-2;
    const Task each = segments.size() == 1 ? task : task.inner();
    parallelFor(segments.size(), task, [&](std::size_t i) {
        const Interval span{i == 0 ? band.span().low : boundaries[i - 1],
                            i == boundaries.size() ? band.span().high : boundaries[i]};
        segments[i] = fitSegment(band, background, path, span, criterion, tolerance, each);
    });
    return segments;
}

WindowTrack trackThrough(std::span<const Segment> segments) {
    std::vector<Knot> knots;
    for (const Segment& segment : segments) {
        knots.push_back({segment.core.low, segment.shape});
        if (segment.core.size() > 0 && segments.size() > 1) {
            knots.push_back({segment.core.high, segment.shape});
        }
    }
    return WindowTrack(std::move(knots));
}

} // namespace chirpscope::gabor
