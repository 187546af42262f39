#pragma once

#include "core/base/task.h"
#include "core/dsp/signal.h"

#include <optional>

namespace chirpscope {

/// The signal-to-noise ratio of a box over time, summarised: the power of the strongest component
/// over that of the noise in the box's band, in and around the box. Only moments with sound count,
/// and all is empty if there are none.
struct SnrSummary {
    std::optional<double> medianDb{};
    std::optional<double> peakDb{};
    /// The ratio of the mean power, in dB.
    std::optional<double> meanDb{};
    std::optional<double> peakTimeS{};
    /// The part of the box's duration that holds sound, 0 to 1. Empty only if the box has no area
    /// within the signal.
    std::optional<double> soundFraction{};
};

/// Summarises the SNR strip that the Optimal Gabor view gives for `region` with default settings.
/// Throws Cancelled, and Error if the signal cannot be read.
SnrSummary measureSnr(const Signal& signal, const Region& region, const Task& task);

} // namespace chirpscope
