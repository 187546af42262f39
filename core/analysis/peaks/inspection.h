#pragma once

#include "core/analysis/peaks/noise_slopes.h"
#include "core/analysis/peaks/peak_finder.h"

namespace chirpscope {

/// One peak, and every step from its spectrum to its slope.
struct PeakInspection {
    SpectralPeak peak;
    /// From its lower minimum to its upper one, in Hz.
    Interval extent;
    /// Of the slope descriptor, whichever approach is shown.
    double threshold = 0;

    /// The frame's spectrum around the peak.
    Grid sliceFrequencies;
    std::vector<double> sliceDb;

    Approach approach = Approach::MagnitudeEnvelope;
    std::vector<double> sequence;
    std::optional<LagFit> fit;
    std::shared_ptr<const NoiseSlopes> noise;
};

/// Inspects the strongest peak with its top within `reachHz` of `hertz`, or else the peak that
/// covers `hertz`, in the frame nearest to `time`. Empty if that frame has no peak.
std::optional<PeakInspection> inspectPeak(const Signal& signal, double time, double hertz,
                                          double reachHz, const PeakSettings& settings,
                                          Approach approach);

/// The lag slopes of the peaks in `region`, from frames spread evenly over it if it is large.
std::vector<double> slopesWithin(const Signal& signal, const Region& region,
                                 const PeakSettings& settings, Approach approach, const Task& task);

} // namespace chirpscope
