#pragma once

#include "core/base/task.h"
#include "core/dsp/signal.h"

namespace chirpscope::superres {

/// Which way the ridges of a spectrogram run. Each value is a share of the picture's contrast, and
/// the rest, such as that of noise or of a sweep that the window just suits, has no direction.
struct Grain {
    /// Along time, as tones do: a longer window would sharpen them.
    double tonal = 0;
    /// Along frequency, as clicks do: a shorter window would sharpen them.
    double pulsed = 0;

    /// From -1 for clicks to 1 for tones.
    double balance() const { return tonal - pulsed; }
};

/// The grain of `region` under each Hann window of `windowsS`, which must rise and be at most a
/// third of its duration. A large region is judged by its most prominent sounds, so the cost is
/// bounded.
std::vector<Grain> measureGrain(const Signal& signal, const Region& region,
                                std::span<const double> windowsS, const Task& task);

} // namespace chirpscope::superres
