#pragma once

#include "core/analysis/calls/bursts.h"
#include "core/analysis/calls/contour.h"

namespace chirpscope::calling {

/// How much of a burst one contour accounts for.
struct Claim {
    Claim(Contour& claimant, const Burst& burst);

    Contour* contour;
    /// The frames of the burst that the contour lasts through.
    std::size_t first = 0;
    std::size_t end = 0;
    /// The contour's power in each of them, which is at most the burst's.
    std::vector<double> powers;
    double sum = 0;
    /// Its share of the burst's energy in those frames.
    double share = 0;
    /// The highest harmonic that it has in a fair part of them.
    int harmonics = 1;
    /// Whether it would be shown as a call.
    bool isCall = false;

    double powerAt(std::size_t frame) const {
        return frame >= first && frame < end ? powers[frame - first] : 0;
    }
};

/// Pieces that follow each other through a burst, as one contour.
struct Chain {
    Contour contour;
    /// The contours whose place it takes.
    std::vector<Contour*> parts;
    /// The other pieces from which it has frames, each with the time of those frames.
    std::vector<std::pair<Contour*, Interval>> loans{};
};

/// Links the calls that dominate `burst` wherever the sound runs on from one to the next, and
/// extends them through the hidden pieces that hold much of its energy. If it has no such call, the
/// strongest piece is the start.
std::vector<Chain> chainsThrough(const Burst& burst, std::span<const Claim> claims);

} // namespace chirpscope::calling
