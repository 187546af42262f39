#include "core/analysis/learn/whitening.h"

namespace chirpscope::learn {
namespace {

// These numbers were tuned on the tasks of tests/benchmarks/bench_season.py.

/// The covariance is taken from an even sample of at most this many sounds.
constexpr Eigen::Index mostCovarianceSounds = 5000;
/// The copies' covariance is added with this weight, so that what varies among calls counts less.
constexpr float copiesWeight = 0.12F;
/// This many times the mean variance is added to each variance (shrinkage). Less fits the sample
/// more closely, and other recordings less well.
constexpr float shrinkage = 1.5F;

/// Adds `weight` times the covariance of the columns to the lower half of `sum`.
void addCovariance(Eigen::MatrixXf columns, float weight, Eigen::MatrixXf& sum, const Task& task) {
    constexpr Eigen::Index betweenCheckpoints = 256;
    columns.colwise() -= columns.rowwise().mean().eval();
    for (Eigen::Index first = 0; first < columns.cols(); first += betweenCheckpoints) {
        task.checkpoint();
        sum.selfadjointView<Eigen::Lower>().rankUpdate(
            columns.middleCols(first, std::min(betweenCheckpoints, columns.cols() - first)),
            weight / static_cast<float>(columns.cols()));
    }
}

} // namespace

Eigen::Map<const Eigen::MatrixXf> columnsOf(std::span<const Descriptor> descriptors) {
    return {descriptors.empty() ? nullptr : descriptors.front().data(), descriptorSize,
            std::ssize(descriptors)};
}

Whitening::Whitening(const SurveySample& sample, const Task& task) {
    const auto all = columnsOf(sample.descriptors);
    Eigen::MatrixXf some(all.rows(), std::min<Eigen::Index>(all.cols(), mostCovarianceSounds));
    for (Eigen::Index i = 0; i < some.cols(); ++i) {
        some.col(i) = all.col(i * all.cols() / some.cols());
    }
    Eigen::MatrixXf covariance = Eigen::MatrixXf::Zero(all.rows(), all.rows());
    addCovariance(std::move(some), 1, covariance, task);
    addCovariance(columnsOf(sample.copies), copiesWeight, covariance, task);
    covariance.diagonal().array() += shrinkage * covariance.diagonal().mean() + 1e-6F;
    factor_.compute(covariance);
}

Eigen::MatrixXf Whitening::whitened(const Eigen::MatrixXf& columns) const {
    return factor_.matrixL().solve(columns);
}

Eigen::VectorXf Whitening::descriptorWeights(const Eigen::VectorXf& weights) const {
    return factor_.matrixU().solve(Eigen::MatrixXf(weights));
}

} // namespace chirpscope::learn
