#pragma once

#include "core/analysis/learn/calibration.h"
#include "core/analysis/learn/survey_sample.h"

namespace chirpscope::learn {

/// Trains the second stage, with one verifier for each label of the sample's examples. Returns
/// none where the first stage should decide alone: where calls fill the survey, or where it holds
/// too few other sounds to learn from.
std::vector<Verifier> trainVerifiers(const SurveySample& sample, const FrontEnd& frontEnd,
                                     const Calibration& calibration, const Task& task);

} // namespace chirpscope::learn
