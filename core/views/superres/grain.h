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

/// The part of a region to judge it by. Its size is bounded, however large the region.
struct Excerpts {
    Interval band;
    /// All of one length, which is at least three of the longest window.
    std::vector<Interval> times;
    double longestWindowS = 0;
};

/// The whole of a small region, or the most prominent sounds of a large one.
Excerpts chooseExcerpts(const Signal& signal, const Region& region, const Task& task);

/// The grain under each Hann window of `windowsS`, which must rise.
std::vector<Grain> measureGrain(const Signal& signal, const Excerpts& excerpts,
                                std::span<const double> windowsS, const Task& task);

} // namespace chirpscope::superres
