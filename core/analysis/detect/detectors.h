#pragma once

#include "core/analysis/detect/detect.h"

// The detectors with fixed rules behind detect(), which checks the band, and filters and sorts
// what they find.
//
// Energy divides each frame by the background, and takes the mean of its loudest 16 neighbouring
// bins, so that a narrow call is not lost in a wide band. Frames some 5 dB up form sounds. Calls
// that overlap in time share a box.
//
// Tonal keeps the peaks that are 7 dB above both the background and their own frame on each side,
// which a knock's are not. It links them into ridges, across short gaps and across knocks. A ridge
// counts if it runs unbroken for two windows and at least a fifth of its peaks are tonal.
// Harmonics and ridges that touch share a box. Very fast sweeps need a shorter `--window-size`.
//
// Template pools an example and a margin around it into at most 32 by 32 cells, in dB above the
// background, and slides it in time and frequency. The score is Pearson's correlation. Of matches
// that overlap by over a quarter, the best stays, but a call may lie within a song of another
// label. Nothing is stretched, so give an example of each tempo.
//
// The default window follows from the sample rate and the band, never from the sound, so results
// compare across files. For `tonal` it is the power of two nearest to 20 ms and at least 256
// samples, or 512 samples above 150 kHz, and is lengthened for a band narrower than some 24 bins.
// `energy` takes half of that. `template` takes the window that gives its examples about as many
// frames as bins.
//
// By default a sound lasts one window (two for tonal), and sounds under four windows apart (two
// for tonal) are joined. To keep memory flat, a sound that never pauses is cut every six to twelve
// minutes at 48 kHz.

namespace chirpscope {

std::vector<Detection> detectEnergy(const Signal& signal, const Region& searched,
                                    const DetectSettings& settings, const Task& task);

std::vector<Detection> detectTonal(const Signal& signal, const Region& searched,
                                   const DetectSettings& settings, const Task& task);

std::vector<Detection> detectTemplates(const Signal& signal, const Region& searched,
                                       const DetectSettings& settings,
                                       std::span<const Example> examples, const Task& task);

} // namespace chirpscope
