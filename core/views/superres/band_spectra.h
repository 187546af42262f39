#pragma once

#include "core/dsp/baseband.h"
#include "core/dsp/grid.h"
#include "core/views/superres/matrix.h"

namespace chirpscope::superres {

/// Spectra of a baseband signal. Neither the window's length nor its centre need be a whole
/// number of samples, so two windows share their centres exactly at any decimation.
struct BandSpectra {
    enum class Shape { Hann, Gaussian };
    /// The standard deviation, in lengths, of the Gaussian that gives a tone the level and the
    /// width that a Hann window gives it.
    static constexpr double gaussianSigma = 0.18806;

    double windowS = 0;
    /// Must hold the window.
    std::size_t fftSize = 0;
    /// Counted from the band's centre frequency.
    IndexRange bins{};
    Shape shape = Shape::Hann;

    /// The square root of power density, with a row for each window centre in `times`.
    Matrix magnitudes(const Baseband& band, const Grid& times, const Task& task) const;
    /// The same from samples already read, which start at sample `first` of a band sampled at
    /// `rate` and cover samplesUnder().
    Matrix magnitudes(std::span<const std::complex<float>> samples, std::int64_t first, double rate,
                      const Grid& times, const Task& task) const;
    IndexRange samplesUnder(const Grid& times, double rate) const;
    /// From the window's first value to its last.
    double extentS() const;
};

} // namespace chirpscope::superres
