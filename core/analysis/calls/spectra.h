#pragma once

#include "core/analysis/calls/halving.h"
#include "core/analysis/tracks/frame_grid.h"
#include "core/base/region.h"
#include "core/dsp/windowed_fft.h"

#include <cstdint>
#include <vector>

namespace chirpscope::calling {

using tracking::FrameGrid;
using tracking::Landmarks;

/// A window is a Gaussian this many standard deviations long, and frames are a quarter of it apart.
inline constexpr double sigmasInAWindow = 6;
inline constexpr int hopsInAWindow = 4;

/// A stretch of sound in memory.
struct Clip {
    Clip(const Signal& signal, Interval time);

    double rate;
    /// Where it begins in the recording.
    std::int64_t first;
    std::vector<float> samples;
    Landmarks landmarks;
    /// The same sound at half the rate, at a quarter and so on, for the long windows.
    std::vector<HalvedSound> halved;

    double timeOf(std::int64_t sample) const { return static_cast<double>(first + sample) / rate; }
    Interval time() const { return {timeOf(0), timeOf(std::ssize(samples))}; }
};

/// The lowest bins of a clip's spectra through one window.
class Spectra {
public:
    Spectra(const Clip& clip, int size, int bins);

    /// Moves to the frame around the clip's sample `centre`, and returns the sample at which it
    /// really lies. That differs by a small share of a hop if the bins allow a lower rate.
    std::int64_t moveTo(std::int64_t centre);
    std::span<const std::complex<float>> values() const { return values_; }
    /// A steady cosine of amplitude 1 has a power of 1, which is 0 dB.
    std::span<const float> powers() const { return powers_; }
    std::span<const float> levelsDb() const { return levelsDb_; }

    /// For each bin, the level that `fraction` of about `wanted` frames from all over `grid` lie
    /// below. Frames that reach out of the clip are left out.
    std::vector<float> quantilesDb(const FrameGrid& grid, double fraction, std::size_t wanted);

private:
    const Clip& clip_;
    /// It is null if the bins need the full rate.
    const HalvedSound* halved_;
    int size_;
    WindowedFft<float> fft_;
    std::span<const std::complex<float>> values_;
    std::vector<float> powers_;
    std::vector<float> levelsDb_;
};

} // namespace chirpscope::calling
