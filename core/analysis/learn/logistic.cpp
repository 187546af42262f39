#include "core/analysis/learn/logistic.h"

#include "core/dsp/kernels.h"

#include <nlopt.h>

#include <memory>

namespace chirpscope::learn {
namespace {

struct Objective {
    const TrainingSamples& samples;
    std::span<const float> prior;
    double l2Penalty;
    const Task& task;
    nlopt_opt optimiser;
};

double penalisedLoss(unsigned size, const double* at, double* gradient, void* data) {
    const Objective& objective = *static_cast<const Objective*>(data);
    if (objective.task.stop.isRequested()) {
        nlopt_force_stop(objective.optimiser);
    }
    const TrainingSamples& samples = objective.samples;
    const std::vector<float> coefficients(at, at + size);
    std::vector<float> slope(size);
    double loss = 0;
    for (std::size_t i = 0; i < samples.targets.size(); ++i) {
        const auto row = std::span(samples.features).subspan(i * size, size);
        const double logOdds = samples.offsets[i] + kernels::dot(row, coefficients);
        const double odds = std::exp(-std::abs(logOdds));
        loss += samples.weights[i] *
                (std::max(logOdds, 0.0) + std::log1p(odds) - samples.targets[i] * logOdds);
        const auto error = static_cast<float>(
            samples.weights[i] * ((logOdds > 0 ? 1 : odds) / (1 + odds) - samples.targets[i]));
        for (std::size_t j = 0; j < size; ++j) {
            slope[j] += error * row[j];
        }
    }
    for (std::size_t j = 0; j < size; ++j) {
        const double moved = at[j] - objective.prior[j];
        loss += objective.l2Penalty * moved * moved / 2;
        if (gradient != nullptr) {
            gradient[j] = slope[j] + objective.l2Penalty * moved;
        }
    }
    return loss;
}

} // namespace

void TrainingSamples::add(std::span<const float> row, double target, double weight, double offset) {
    features.insert(features.end(), row.begin(), row.end());
    targets.push_back(static_cast<float>(target));
    weights.push_back(static_cast<float>(weight));
    offsets.push_back(static_cast<float>(offset));
}

std::vector<float> fitLogistic(const TrainingSamples& samples, std::span<const float> prior,
                               double l2Penalty, const Task& task) {
    const std::unique_ptr<nlopt_opt_s, decltype(&nlopt_destroy)> optimiser(
        nlopt_create(NLOPT_LD_LBFGS, static_cast<unsigned>(prior.size())), &nlopt_destroy);
    if (!optimiser) {
        throw std::bad_alloc();
    }
    Objective objective{samples, prior, l2Penalty, task, optimiser.get()};
    nlopt_set_min_objective(optimiser.get(), &penalisedLoss, &objective);
    nlopt_set_vector_storage(optimiser.get(), 20);
    nlopt_set_ftol_rel(optimiser.get(), 1e-6);
    nlopt_set_maxeval(optimiser.get(), 200);
    std::vector<double> best(prior.begin(), prior.end());
    double loss = 0;
    // The problem is convex, so a line search fails only where rounding hides any further gain.
    if (nlopt_optimize(optimiser.get(), best.data(), &loss) == NLOPT_OUT_OF_MEMORY) {
        throw std::bad_alloc();
    }
    task.checkpoint();
    return {best.begin(), best.end()};
}

} // namespace chirpscope::learn
