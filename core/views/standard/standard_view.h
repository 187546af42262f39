#pragma once

#include "core/dsp/stft.h"
#include "core/views/view_method.h"

namespace chirpscope {

/// The short-time Fourier spectrogram, on the recording's own frame grid.
ViewMethod standardMethod();

/// `image` with the summary, the details and the resolution of the frames that it was made from.
ViewResult resultOfFrames(TfImage image, const Stft& stft, double sampleRate);

/// Every frame of `region`, pooled by maximum down to `maxColumns` (0 keeps them all).
TfImage standardSpectrogram(const Signal& signal, const Stft& stft, const Region& region,
                            std::size_t maxColumns, const Task& task);

} // namespace chirpscope
