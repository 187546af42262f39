#pragma once

#include "core/analysis/peaks/approaches.h"
#include "core/dsp/stft.h"

namespace chirpscope {

/// The lag slopes of the peaks of white noise, which depend on the window and the padding.
struct NoiseSlopes {
    /// In ascending order.
    std::vector<double> slopes;
    /// Including the peaks too narrow to have a slope.
    std::size_t peaks = 0;

    /// The slope that `falseAlarmRate` of all the peaks exceed.
    double threshold(double falseAlarmRate) const;
    /// The share of all the peaks whose slope is above `slope`.
    double shareAbove(double slope) const;
};

/// Simulated from a fixed seed the first time that a window is asked for, and then remembered.
std::shared_ptr<const NoiseSlopes> noiseSlopes(const Stft& stft,
                                               Approach approach = Approach::MagnitudeEnvelope);

/// A peak is tonal if its slope descriptor is above this.
inline double tonalThreshold(const Stft& stft, double falseAlarmRate) {
    return noiseSlopes(stft)->threshold(falseAlarmRate);
}

} // namespace chirpscope
