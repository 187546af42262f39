#pragma once

#include "core/analysis/calls/contour.h"

namespace chirpscope::calling {

/// Cuts each contour where its direct sound ends. Each tail becomes a separate contour of the kind
/// Echo.
std::vector<Contour> cutEchoTails(std::vector<Contour> contours);

/// Marks the echoes, clicks and artefacts among the contours whose kind is still Call. This also
/// sorts the contours by their start.
void classifySounds(std::span<Contour> contours);

/// Calls of at least this confidence are shown by default.
inline constexpr double evenConfidence = 0.5;

/// Returns a score from 0 to 1 that rises with the contour's evidence and falls with its roughness.
/// At one half, the contour is about as likely to be noise as a call.
double confidenceOf(const Contour& contour);

} // namespace chirpscope::calling
