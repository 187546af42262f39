#pragma once

#include "core/analysis/learn/strip.h"

namespace chirpscope::learn {

/// What tells the rows inside calls from those between them: levels over three spans of time, the
/// depth below the nearby maximum, the shape of the spectrum, and a constant.
inline constexpr std::size_t cueCount = 11 + cellCount;
using Cues = std::array<float, cueCount>;

class CueReader {
public:
    /// The strip must outlive it.
    CueReader(const Strip& strip, const Lens& lens);
    /// As if each level above the background were `stretch` times as many dB.
    Cues at(std::int64_t row, float stretch = 1) const;

private:
    const Strip& strip_;
    std::array<std::int64_t, 3> reaches_;
    std::vector<float> nearbyMaximum_;
};

/// Fills in `strip.presence` from a weight for each cue.
void markPresence(Strip& strip, const Lens& lens, std::span<const float> weights);

} // namespace chirpscope::learn
