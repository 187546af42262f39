#pragma once

#include "core/base/task.h"

#include <cmath>
#include <span>
#include <vector>

namespace chirpscope::learn {

inline double sigmoid(double logit) {
    return 1 / (1 + std::exp(-logit));
}

/// This is the inverse of the sigmoid. A chance of 0 or 1 gives a large but finite value.
inline double logit(double chance) {
    constexpr double least = 1e-6;
    return std::log((chance + least) / (1 - chance + least));
}

/// These are the samples that a logistic regression is fitted to. There is no separate intercept,
/// so a caller that wants one adds a constant feature.
struct TrainingSamples {
    /// The samples' features lie one sample after another, and all samples have the same number.
    std::vector<float> features;
    /// Each target lies between 0 and 1.
    std::vector<float> targets;
    std::vector<float> weights;
    /// Each offset is added to its sample's log odds, and is not fitted.
    std::vector<float> offsets;

    void add(std::span<const float> row, double target, double weight = 1, double offset = 0);
};

/// Fits a logistic regression with L2 regularisation, by NLopt's L-BFGS. The returned coefficients
/// minimise the samples' weighted cross-entropy, plus half of `l2Penalty` times their squared
/// distance from `prior`. With no samples, they equal `prior`. Centring the penalty on weights from
/// other data is the MAP adaptation of Chelba and Acero (2004), "Adaptation of maximum entropy
/// capitalizer: little data can help a lot".
std::vector<float> fitLogistic(const TrainingSamples& samples, std::span<const float> prior,
                               double l2Penalty, const Task& task);

} // namespace chirpscope::learn
