#pragma once

#include "core/analysis/learn/survey_sample.h"

#include <Eigen/Cholesky>

namespace chirpscope::learn {

/// Returns descriptors as the columns of a matrix, without copying them.
Eigen::Map<const Eigen::MatrixXf> columnsOf(std::span<const Descriptor> descriptors);

/// The whitening holds the covariance of the survey's descriptors, as Eigen's Cholesky factor.
/// Applying its inverse to the difference of two means gives Fisher's linear discriminant, as in
/// Hariharan, Malik and Ramanan (2012), "Discriminative decorrelation for clustering and
/// classification". Calls among the survey's sounds do not turn that direction, so they need not
/// be known. One covariance serves every label and every round of self-training.
class Whitening {
public:
    /// The sample must hold a sound and a copy.
    Whitening(const SurveySample& sample, const Task& task);

    /// Returns the inverse covariance times each column.
    Eigen::MatrixXf solved(const Eigen::MatrixXf& columns) const { return factor_.solve(columns); }
    /// Returns the columns in coordinates in which the covariance is the identity.
    Eigen::MatrixXf whitened(const Eigen::MatrixXf& columns) const;
    /// Turns weights of those coordinates into weights of the descriptor.
    Eigen::VectorXf descriptorWeights(const Eigen::VectorXf& weights) const;

private:
    Eigen::LLT<Eigen::MatrixXf> factor_;
};

} // namespace chirpscope::learn
