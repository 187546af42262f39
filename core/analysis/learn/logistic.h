#pragma once

#include "core/base/task.h"

#include <cmath>
#include <span>
#include <vector>

namespace chirpscope::learn {

inline double chanceOf(double logit) {
    return 1 / (1 + std::exp(-logit));
}

/// Cases for a logistic regression. A constant term is a feature like any other.
struct Cases {
    /// Case after case, all of one length.
    std::vector<float> features;
    /// From 0 to 1.
    std::vector<float> targets;
    std::vector<float> weights;

    void add(std::span<const float> row, double target, double weight = 1);
};

/// The coefficients that minimise the cases' weighted cross-entropy, plus half of `stiffness` times
/// their squared distance from `prior`. With no cases, that is `prior`.
std::vector<float> fitLogistic(const Cases& cases, std::span<const float> prior, double stiffness,
                               const Task& task);

} // namespace chirpscope::learn
