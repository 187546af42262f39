#pragma once

#include "core/analysis/tracks/excerpt.h"
#include "core/dsp/grid.h"

#include <optional>
#include <span>
#include <vector>

namespace chirpscope::tracking {

/// The factor by which the noise rises above its usual level, as in a gust or a wave. It is the
/// median over patches of a spectrogram that are too large for a call to fill.
class NoiseGain {
public:
    NoiseGain() = default;
    /// `power` holds a row of bins, `binHz` apart, for each of the excerpt's frames at this `hop`.
    /// `usual` holds each bin's mean noise.
    NoiseGain(std::span<const float> power, std::span<const float> usual, const Excerpt& excerpt,
              std::int64_t hop, double binHz);

    /// Returns a ratio of powers, which is 1 wherever the noise is no louder than usual.
    double at(double timeS, double hertz) const;

private:
    /// Returns the row of patches at `timeS`, with a fraction between two rows.
    double rowAt(double timeS) const;

    /// The middle of each row of patches.
    std::vector<double> timesS_;
    /// The same times, if they are evenly spaced and so need no search.
    std::optional<Grid> evenTimesS_;
    double patchHz_ = 1;
    std::size_t bands_ = 0;
    std::vector<float> gains_;
};

} // namespace chirpscope::tracking
