#pragma once

#include "core/dsp/stft.h"

namespace chirpscope {

/// What all frames of one kind share. Making it costs as much as transforming a short call, so the
/// last few are kept.
struct FrameTables {
    static std::shared_ptr<const FrameTables> of(Stft stft, double sampleRate);

    std::vector<double> window;
    /// As Stft::densityScale() gives it.
    std::vector<double> scale;
    /// exp(-2 pi i k / fftSize), for k under half the size.
    std::vector<std::complex<double>> turns{};
};

} // namespace chirpscope
