#include "core/analysis/learn/verdict_update.h"

#include "core/analysis/learn/logistic.h"

namespace chirpscope::learn {
namespace {

/// These are the standard deviations of the Gaussian priors on the change of the intercept, and of
/// each whitened weight. They were tuned on twenty simulated decisions in each task of
/// tests/benchmarks/bench_season.py.
constexpr float interceptDeviation = 0.7F;
constexpr float weightDeviation = 0.25F;
/// This is the same for the weight of the contrast. It is large, so that the fit learns what the
/// rejections share before it learns each one's own noise.
constexpr float contrastDeviation = 6;

/// The contrast is a second discriminant, from the mean of the rejections to that of the calls. It
/// is about 0 for calls, and about -1 for rejections if they are of one kind.
struct VerdictContrast {
    Eigen::VectorXf weights;
    float offset = 0;
    /// Each judged sound's value by the means of all the others.
    Eigen::VectorXf heldOut;
};

/// The contrast is zero unless it tells held-out rejections from held-out calls.
VerdictContrast contrastOf(std::span<const JudgedSound> judged, const Eigen::MatrixXf& columns) {
    Eigen::VectorXf isCall(columns.cols());
    for (Eigen::Index i = 0; i < isCall.size(); ++i) {
        isCall(i) = judged[i].isCall ? 1 : 0;
    }
    const Eigen::VectorXf isRejection = 1 - isCall.array();
    VerdictContrast contrast{Eigen::VectorXf::Zero(columns.rows()), 0,
                             Eigen::VectorXf::Zero(columns.cols())};
    if (isCall.sum() < 2 || isRejection.sum() < 2) {
        return contrast;
    }
    const Eigen::VectorXf calls = columns * isCall;
    const Eigen::VectorXf rejections = columns * isRejection;
    Eigen::VectorXf values(columns.cols());
    for (Eigen::Index i = 0; i < values.size(); ++i) {
        const auto own = columns.col(i);
        values(i) =
            own.dot((calls - isCall(i) * own) / (isCall.sum() - isCall(i)) -
                    (rejections - isRejection(i) * own) / (isRejection.sum() - isRejection(i)));
    }
    const float ofCalls = values.dot(isCall) / isCall.sum();
    const float gap = ofCalls - values.dot(isRejection) / isRejection.sum();
    const Eigen::VectorXf withinKinds = values.array() - ofCalls + gap * isRejection.array();
    if (gap > 0 && gap * gap > withinKinds.squaredNorm() / static_cast<float>(values.size())) {
        contrast.weights = (calls / isCall.sum() - rejections / isRejection.sum()) / gap;
        contrast.offset = -ofCalls / gap;
        contrast.heldOut = (values.array() - ofCalls) / gap;
    }
    return contrast;
}

} // namespace

VerdictUpdate fitVerdictUpdate(std::span<const JudgedSound> judged, const Whitening& whitening,
                               const Task& task) {
    // Somebody who only rejects has passed over the right candidates, so the share of wrong ones
    // says nothing of the threshold.
    const bool hasAccepted = std::ranges::any_of(
        judged, [](const JudgedSound& one) { return one.isCall && !one.wasDrawn; });
    const float interceptScale = hasAccepted ? interceptDeviation : 0;
    Eigen::MatrixXf columns(descriptorSize, std::ssize(judged));
    for (Eigen::Index i = 0; i < columns.cols(); ++i) {
        columns.col(i) = judged[i].centred;
    }
    columns = whitening.whitened(columns);
    const VerdictContrast contrast = contrastOf(judged, columns);
    // Each feature is scaled by its prior's deviation, so that one penalty suits all.
    columns *= weightDeviation;
    TrainingSamples samples;
    for (Eigen::Index i = 0; i < columns.cols(); ++i) {
        std::vector<float> row(columns.col(i).begin(), columns.col(i).end());
        row.push_back(contrastDeviation * contrast.heldOut(i));
        row.push_back(judged[i].wasDrawn ? 0 : interceptScale);
        samples.add(row, judged[i].isCall ? 1 : 0, 1, judged[i].logit);
    }
    const std::vector<float> fitted =
        fitLogistic(samples, std::vector<float>(descriptorSize + 2), 1, task);
    const float contrastWeight = contrastDeviation * std::max(0.0F, fitted[descriptorSize]);
    return {interceptScale * fitted.back() + contrastWeight * contrast.offset,
            whitening.descriptorWeights(weightDeviation *
                                            Eigen::VectorXf::Map(fitted.data(), descriptorSize) +
                                        contrastWeight * contrast.weights)};
}

} // namespace chirpscope::learn
