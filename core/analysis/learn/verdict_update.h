#pragma once

#include "core/analysis/learn/whitening.h"

namespace chirpscope::learn {

/// A judged sound is a candidate that the user accepted or rejected, or an example that was drawn.
struct JudgedSound {
    /// This is its descriptor, less the mean of the survey's other sounds.
    Eigen::VectorXf centred;
    /// These are its log odds by a verifier that has not learned from it.
    double logit = 0;
    bool isCall = false;
    /// A drawn example shows what the rejections are to be told from. It says nothing of the
    /// threshold, because it was not chosen by its score.
    bool wasDrawn = false;
};

/// The update adds the intercept, and the weights' dot product with a centred descriptor, to every
/// sound's log odds.
struct VerdictUpdate {
    float intercept = 0;
    Eigen::VectorXf weights;
};

/// Fits a logistic regression to the verdicts, which starts from the verifier's own log odds and is
/// held near them. It moves the threshold, and turns the verifier away from what was rejected.
VerdictUpdate fitVerdictUpdate(std::span<const JudgedSound> judged, const Whitening& whitening,
                               const Task& task);

} // namespace chirpscope::learn
