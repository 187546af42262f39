#pragma once

#include "core/dsp/stft.h"

#include <map>

namespace chirpscope {

/// The shortest stretch that the background is judged from, unless the user asks for less.
inline constexpr double leastNoiseWindowS = 10;

/// That, or longer if it would hold too few windows of `windowS`.
inline double usualNoiseWindowS(double windowS) {
    return std::max(leastNoiseWindowS, 400 * windowS);
}

/// A band of a signal's spectrogram, and how to judge its background. The signal must outlive it.
struct ScanPlan {
    const Signal& signal;
    Stft stft;
    IndexRange bins;
    /// By default usualNoiseWindowS().
    std::optional<double> noiseWindowS{};
    /// Whether a steady tone that fills a recording shorter than the noise window is a sound
    /// rather than a hum.
    bool keepsLines = false;

    /// The frames that lie wholly in the signal. The step down to the zeros past its end would
    /// pass for a click.
    Grid times() const;
    Grid frequencies() const { return stft.frequencies(signal.sampleRate()).part(bins); }
    /// Bins to one of an unpadded transform.
    double padding() const {
        return static_cast<double>(stft.fftSize) / static_cast<double>(stft.windowSize);
    }
    std::int64_t framesPerWindow() const { return stft.windowSize / stft.hop; }
    double windowS() const { return static_cast<double>(stft.windowSize) / signal.sampleRate(); }
};

/// The background's power density in each bin, block by block along a recording.
///
/// A low quantile is taken over the noise window before a block, and over the one after it, and the
/// louder counts. Calls therefore do not raise it, and the start or end of rain does not fall
/// short of it. It depends only on the block, not on what was asked before. One thread uses an
/// object at a time, and the plan must have a frame.
class NoiseFloor {
public:
    explicit NoiseFloor(const ScanPlan& plan);

    struct Block {
        IndexRange frames;
        /// Above zero, even in silence.
        std::vector<float> density;
    };
    /// The block that holds `frame`. Going forwards is cheapest.
    Block blockAt(std::int64_t frame, const Task& task);

private:
    /// The upper halves of single-precision powers, which sort as the powers do.
    using Levels = std::vector<std::int16_t>;

    std::int64_t startOf(std::int64_t block) const { return block * frames_ / blocks_; }
    const Levels& samplesOf(std::int64_t block, const Task& task);
    /// Over the noise window that starts at `block`, or the nearest in the recording.
    const Levels& quantilesFrom(std::int64_t block, const Task& task);

    ScanPlan plan_;
    PeakSpectrum spectrum_;
    std::int64_t frames_;
    std::int64_t blocks_;
    std::map<std::int64_t, Levels> samples_;
    std::map<std::int64_t, Levels> quantiles_;
};

} // namespace chirpscope
