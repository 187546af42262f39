#pragma once

#include "core/document/project.h"
#include "core/reports/threshold_table.h"

namespace chirpscope {

/// The chance of being right that a threshold is set for: the user's, or else 0.9 for an imported
/// classifier, whose candidates are counted unseen, and 0.5 for our own detectors, whose
/// candidates are looked through.
double wantedPrecision(const Thresholds& thresholds, const QString& source);

/// Fits a precision curve to the verdicts on each proposed label, and finds its threshold. They
/// come in the order of their labels.
std::vector<LabelCheck> checkLabels(const Project& project, const Task& task = {});

/// `thresholds`, with those that `checks` give in place of all that were not set by hand.
Thresholds withThresholdsOf(std::span<const LabelCheck> checks, Thresholds thresholds);

} // namespace chirpscope
