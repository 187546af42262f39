#pragma once

namespace chirpscope::learn {

/// The calibration turns what the two stages say of a sound into the log odds that it is a call.
/// Each member is the weight of one term in a logistic regression that was fitted to many tasks.
struct Calibration {
    float intercept;
    /// These terms are the first stage's log odds, and the second stage's likeness.
    float firstStage;
    float likeness;
    /// The commonness stands for the prior odds. Of the sounds that are at all like the call, it is
    /// the logarithm of the share that stand clear of the survey's other sounds. It cannot exceed
    /// zero, so that a quiet survey does not make a call of every plain sound.
    float commonness;
};

/// tests/benchmarks/fit_calibration.py rewrites these numbers, as CONTRIBUTING.md describes.
inline constexpr Calibration fittedCalibration{
    .intercept = -2.605F,
    .firstStage = 0.440F,
    .likeness = 9.266F,
    .commonness = 2.241F,
};

} // namespace chirpscope::learn
