#pragma once

#include "core/dsp/fft.h"
#include "core/views/gabor/band.h"

#include <map>

namespace chirpscope::gabor {

/// Says how steady the amplitude of a band is under one window. A long window splits a fast warble
/// into a comb of sidebands. Unlike harmonics, several callers or noise, they add up to a sound of
/// constant amplitude, and are known by that. One thread uses an object at a time.
class EnvelopeProbe {
public:
    struct Envelope {
        /// The mean squared amplitude.
        double power = 0;
        /// The variance of the squared amplitude over its squared mean: 0 for a tone or a warble,
        /// 0.5 for two equal tones and 1 for noise.
        double unsteadiness = 0;
    };

    /// A band counts as one sound below this unsteadiness. A second sound with a quarter of the
    /// first one's power gives 0.32. Lower misses warbles that also swell and fade.
    static constexpr double mostUnsteadiness = 0.25;

    explicit EnvelopeProbe(const SampleSource& source) : source_(source) {}

    void moveTo(double time, Shape shape);
    Envelope within(Interval frequencies);

    /// How many independent values a band of `width` has under a window of `sigma`.
    static double looks(double width, double sigma);

private:
    const SampleSource& source_;
    std::vector<Sample> scratch_;
    std::vector<Sample> spectrum_;
    /// The window's squared magnitude.
    std::vector<float> weights_;
    std::map<std::size_t, ComplexFft<float>> forward_;
    std::map<std::size_t, ComplexFft<float>> inverse_;
};

} // namespace chirpscope::gabor
