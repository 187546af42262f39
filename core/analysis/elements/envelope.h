#pragma once

#include "core/analysis/elements/band_powers.h"

namespace chirpscope::splitting {

/// A weighted sum of the bands' powers.
struct Envelope {
    Series power;
    /// Noise with the box's mean spectrum would give it this many independent values a second.
    double widthHz = 0;
    /// Its mean where the box is quiet.
    double quiet = 0;
};

/// An envelope at one smoothing.
struct Scale {
    /// In dB.
    Series level;
    /// The standard deviation of the Gaussian that smoothed the power.
    double smoothingS = 0;
    /// The standard deviation that the level would have by chance, if the sound were noise.
    double chanceDb = 0;
    /// The level of the noise. What lies under it is chance, and adds nothing to a hump.
    double floorDb = 0;
};

double meanPower(const Series& power);

/// Each band's mean power where it is quiet.
std::vector<double> quietPowers(const BandPowers& powers, const Task& task);

/// Weights that favour the bands in which sound stands out from the `quiet` powers.
std::vector<double> contrastWeights(const BandPowers& powers, std::span<const double> quiet);

/// There is a weight and a quiet power for each band.
Envelope envelopeOf(const BandPowers& powers, std::span<const double> weights,
                    std::span<const double> quiet);

/// From the finest on, each smoothed √2 times as much as the last. There is at least one.
std::vector<Scale> scalesOf(const Envelope& envelope, const Task& task);

} // namespace chirpscope::splitting
