#pragma once

#include <optional>
#include <span>

namespace chirpscope::learn {

/// What the user made of a candidate.
struct Verdict {
    double score = 0;
    bool accepted = false;
};

inline constexpr std::size_t fewestVerdicts = 5;

/// The share of candidates with these `scores` that would be accepted, or nothing if there are none
/// or too few verdicts. It follows a logistic curve fitted to the verdicts, so it allows for those
/// having been the doubtful ones. Scores up to 1 are chances, and larger ones are dB.
std::optional<double> expectedPrecision(std::span<const Verdict> verdicts,
                                        std::span<const double> scores);

} // namespace chirpscope::learn
