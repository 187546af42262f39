#pragma once

#include "core/views/superres/smoother.h"

namespace chirpscope::superres {

/// Reads the level of noise and echoes from a spectrogram under a Gaussian window, even inside a
/// call. In decibels, a tone, a click or a straight sweep is a parabolic ridge, which does not bend
/// along its length. What bending there is, times the magnitude, is therefore due to something
/// else.
class NoiseGauge {
public:
    /// Reads spectrograms on `from`, made with a window of `windowS`, as means under `spread`.
    NoiseGauge(const Plane& from, double windowS, const Plane& to, Spread spread);

    /// The noise's power density in decibels. Frames outside `recorded` seconds are not looked at.
    Matrix decibels(const Matrix& magnitudes, Interval recorded) const;

private:
    Grid time_;
    double windowS_;
    /// How many frames and bins apart the cells are that show a bend.
    std::int64_t frameLag_;
    std::int64_t binLag_;
    /// Makes white noise read its own power.
    float gain_;
    Smoother mean_;
};

} // namespace chirpscope::superres
