#include "core/views/gabor/window_fit.h"

#include "core/views/gabor/frame.h"

#include <nlopt.h>

#include <cmath>
#include <numeric>

namespace chirpscope::gabor {
namespace {

constexpr int mostEvaluations = 80;
constexpr double samplesPerFitJob = 16384;

/// Maximises `objective` within bounds by BOBYQA, starting from zero, and rethrows what it throws.
void maximise(const std::function<void(const double*, double&)>& objective,
              std::span<const Interval> bounds, std::span<const double> steps, double tolerance) {
    struct Call {
        const std::function<void(const double*, double&)>& objective;
        std::unique_ptr<nlopt_opt_s, decltype(&nlopt_destroy)> optimiser;
        std::exception_ptr failure;
    } call{objective,
           {nlopt_create(NLOPT_LN_BOBYQA, static_cast<unsigned>(bounds.size())), &nlopt_destroy},
           nullptr};
    nlopt_opt optimiser = call.optimiser.get();
    // Exceptions must not unwind through NLopt's C frames.
    const auto evaluate = [](unsigned, const double* point, double*, void* data) {
        auto& self = *static_cast<Call*>(data);
        double value = 0;
        try {
            self.objective(point, value);
        } catch (...) {
            self.failure = std::current_exception();
            nlopt_force_stop(self.optimiser.get());
        }
        return value;
    };
    nlopt_set_max_objective(optimiser, evaluate, &call);
    for (std::size_t i = 0; i < bounds.size(); ++i) {
        nlopt_set_lower_bound(optimiser, static_cast<int>(i), bounds[i].low);
        nlopt_set_upper_bound(optimiser, static_cast<int>(i), bounds[i].high);
    }
    nlopt_set_initial_step(optimiser, steps.data());
    nlopt_set_xtol_abs1(optimiser, tolerance);
    nlopt_set_maxeval(optimiser, mostEvaluations);
    std::vector<double> point(bounds.size());
    double value = 0;
    nlopt_optimize(optimiser, point.data(), &value);
    if (call.failure) {
        std::rethrow_exception(call.failure);
    }
}

} // namespace

WindowFit::WindowFit(const Band& band, std::vector<Excerpt> excerpts, Criterion criterion)
    : band_(band), excerpts_(std::move(excerpts)), criterion_(criterion) {}

double WindowFit::score(Shape shape, const Task& task) const {
    const std::size_t size = wholeFrameSize(shape.sigma);
    const std::vector<float> noThreshold(size);
    const auto perJob = static_cast<std::size_t>(std::max(4.0, samplesPerFitJob / shape.sigma));
    double total = 0;
    for (const Excerpt& excerpt : excerpts_) {
        // Frames lie a sigma apart around the middle, so they move smoothly as sigma changes.
        const double half = static_cast<double>(excerpt.samples.size()) / 2;
        const double side = std::ceil(half / shape.sigma) + 2;
        const Grid times{static_cast<double>(excerpt.first) + half - side * shape.sigma,
                         shape.sigma, 2 * static_cast<std::size_t>(side) + 1};
        std::vector<double> sums((times.count + perJob - 1) / perJob);
        parallelFor(sums.size(), {task.stop, {}, task.threads}, [&](std::size_t job) {
            FrameAnalyser analyser(excerpt, usualReach);
            std::vector<float> power(size);
            for (std::size_t k = job * perJob; k < std::min(times.count, (job + 1) * perJob); ++k) {
                task.checkpoint();
                sums[job] += excessNorm(analyser.spectrum(times.at(k), shape, size), noThreshold,
                                        criterion_.norm, power);
            }
        });
        total += std::accumulate(sums.begin(), sums.end(), 0.0) *
                 std::pow(excerpt.scale, criterion_.norm);
    }
    return total * shape.sigma / static_cast<double>(size);
}

double WindowFit::score(const WindowTrack& track, const Task& task) const {
    double total = 0;
    std::vector<float> noThreshold;
    std::vector<float> power;
    for (const Excerpt& excerpt : excerpts_) {
        FrameAnalyser analyser(excerpt, usualReach);
        const auto first = static_cast<double>(excerpt.first);
        const double end = first + static_cast<double>(excerpt.samples.size());
        double time = first - 2 * track.at(first).sigma;
        while (time < end + 2 * track.at(end).sigma) {
            task.checkpoint();
            const Shape shape = track.at(time);
            const std::size_t size = wholeFrameSize(shape.sigma);
            noThreshold.resize(size);
            power.resize(size);
            const double step = shape.sigma / 2;
            total += excessNorm(analyser.spectrum(time, shape, size), noThreshold, criterion_.norm,
                                power) *
                     std::pow(excerpt.scale, criterion_.norm) * step / static_cast<double>(size);
            time += step;
        }
    }
    return total;
}

double WindowFit::highestScore() const {
    double energy = 0;
    for (const Excerpt& excerpt : excerpts_) {
        for (const Sample& sample : excerpt.samples) {
            energy += std::norm(sample) * excerpt.scale * excerpt.scale;
        }
    }
    return 2 / criterion_.norm * std::pow(energy, criterion_.norm / 2);
}

Shape WindowFit::bestOf(std::span<const Shape> candidates, const Task& task) const {
    std::vector<double> scores;
    for (const Shape& candidate : candidates) {
        scores.push_back(score(candidate, task));
    }
    return candidates[std::ranges::max_element(scores) - scores.begin()];
}

Shape WindowFit::refined(Shape start, Interval sigmas, double tolerance, const Task& task) const {
    const Shape best = climbed(start, sigmas, tolerance, task);
    // A much longer window is more sensitive to the rate than the first climb allowed for.
    return best.sigma > 2 * start.sigma ? climbed(best, sigmas, tolerance, task) : best;
}

Shape WindowFit::climbed(Shape start, Interval sigmas, double tolerance, const Task& task) const {
    // The variables are the changes in ln sigma and in shear, in which the peak is about round.
    start.sigma = sigmas.clamp(start.sigma);
    const double rateUnit = Shape::sheared(start.sigma, 1).rate;
    const double steepest = std::max(band_.steepestRate(start.sigma), rateUnit);
    const double shears = (steepest + std::abs(start.rate)) / rateUnit;
    const std::array<Interval, 2> bounds{
        {{std::log(sigmas.low / start.sigma), std::log(sigmas.high / start.sigma)},
         {-shears, shears}}};
    const std::array<double, 2> steps{std::min(0.3, bounds[0].size() / 3), 0.45};

    Shape best = start;
    double bestScore = 0;
    const auto objective = [&](const double* point, double& value) {
        const Shape shape{start.sigma * std::exp(point[0]),
                          criterion_.chirped ? start.rate + point[1] * rateUnit : 0};
        const double result = score(shape, task);
        if (result > bestScore) {
            bestScore = result;
            best = shape;
        }
        value = std::log(result + std::numeric_limits<double>::min());
    };
    maximise(objective, std::span(bounds).first(criterion_.chirped ? 2 : 1), steps, tolerance);
    return best;
}

std::vector<Shape> octavesOf(double rate, Interval sigmas) {
    std::vector<Shape> shapes{{sigmas.low, rate}};
    while (2 * shapes.back().sigma <= sigmas.high) {
        shapes.push_back({2 * shapes.back().sigma, rate});
    }
    return shapes;
}

} // namespace chirpscope::gabor
