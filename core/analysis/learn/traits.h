#pragma once

#include "core/analysis/learn/cuts.h"
#include "core/analysis/learn/model.h"

namespace chirpscope::learn {

/// How a cut compares with the examples. None has a unit, so that one set of weights is a fair
/// start for any animal.
inline constexpr std::size_t traitCount = 45;
/// The first so many say whether a cut is one whole sound, which depends little on the animal.
inline constexpr std::size_t shapeTraitCount = 23;
using Traits = std::array<float, traitCount>;

/// The weights from which learning starts.
const Traits& usualWeights();

/// Marks specimens to be passed over, so that a sound is not judged by its likeness to itself.
struct Overlooked {
    std::vector<bool> wanted;
    std::vector<bool> unwanted;
};

/// A cut's traits, and then the values of its look.
using Evidence = std::array<float, traitCount + Look::pictureSize + 2 * cellCount>;
Evidence evidenceOf(const Finder& finder, const Strip& strip, const Cut& cut,
                    const Overlooked& overlooked = {});

/// The chance that the cut is a call.
double scoreOf(const Finder& finder, const Strip& strip, const Cut& cut);

/// A correlation, less something for a difference in duration.
float pictureLikeness(const Specimen& specimen, const Look& look, double durationS);

/// The wanted specimen that a sound is most like.
const Specimen& likeliest(const Finder& finder, const Look& look, double durationS);

} // namespace chirpscope::learn
