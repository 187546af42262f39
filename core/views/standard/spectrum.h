#pragma once

#include "core/dsp/stft.h"
#include "core/views/view_method.h"

namespace chirpscope {

/// Power density over frequency, in full scale^2 per Hz, from zero to the Nyquist frequency.
struct PowerSpectrum {
    Grid freq;
    std::vector<double> power;

    /// In dB, interpolated between the bins.
    double levelAt(double hertz) const;
};

/// The mean over the frames whose centres lie in `time`, or the nearest frame if there is none.
PowerSpectrum meanSpectrum(const Signal& signal, const Stft& stft, Interval time, const Task& task);

/// The steady background of the whole signal, hum included: each bin's median over frames spread
/// through it, scaled to the mean power of noise. Above zero even for silence. The hop is not used.
/// `cache` may be null.
std::shared_ptr<const PowerSpectrum> backgroundOf(const Signal& signal, const Stft& stft,
                                                  ViewCache* cache, const Task& task);

/// The same for any method's picture of `signal`: through its own frames if it names them, and
/// else through a Hann window of `windowSize` samples.
std::shared_ptr<const PowerSpectrum> backgroundUnder(const ViewResult& picture,
                                                     const Signal& signal, std::int64_t windowSize,
                                                     ViewCache* cache, const Task& task);

struct SpectrumPeak {
    double hertz = 0;
    double levelDb = 0;
    /// The bin nearest to it.
    std::size_t bin = 0;
};

/// The strongest peaks in `band` that stand clear of their surroundings, the lowest frequency
/// first. Each is placed between the bins by a parabola through three levels.
std::vector<SpectrumPeak> peaksOf(const PowerSpectrum& spectrum, Interval band, std::size_t most);

} // namespace chirpscope
