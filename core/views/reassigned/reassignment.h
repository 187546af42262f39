#pragma once

#include "core/dsp/stft.h"
#include "core/views/tf_image.h"

namespace chirpscope {

/// The spectrogram of `stft` with the energy of each cell moved to its centre of gravity in time
/// and frequency, and shared among the four cells around that point. Energy is kept, so a ridge
/// that gets narrower reads higher. The cells cover `region`, and are pooled by maximum down to
/// `maxColumns` (0 keeps them all).
TfImage reassignedSpectrogram(const Signal& signal, const Stft& stft, const Region& region,
                              std::size_t maxColumns, const Task& task);

} // namespace chirpscope
