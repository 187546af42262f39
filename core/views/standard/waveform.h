#pragma once

#include "core/views/standard/tile_source.h"

namespace chirpscope {

/// The lowest and highest sample in each of a run of time steps. A step of one sample gives the
/// samples themselves.
struct Waveform {
    Grid time;
    std::vector<Interval> samples;
};

/// The waveform of `span`, with a step or two for each of `pixels`. A long span comes from the
/// spectrogram's tiles, so that the file is read only once for both.
Waveform waveformOf(const Signal& signal, const TileMosaic& tiles, Interval span, int pixels,
                    const Task& task);
/// The same from the samples alone.
Waveform waveformOf(const Signal& signal, Interval span, int pixels, const Task& task);
/// The same for what lies within the band of `region`, which BandReader passes.
Waveform bandWaveformOf(const Signal& signal, const Region& region, int pixels, const Task& task);

} // namespace chirpscope
