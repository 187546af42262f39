#pragma once

#include "core/analysis/compare/compare.h"
#include "core/dsp/stft.h"

#include <array>

// The two methods behind Comparison.
namespace chirpscope::compare {

/// What all the sounds of a comparison are read with.
struct Layout {
    Interval band;
    double windowS = 0;
    double stepS = 0;
    double maxShiftHz = 0;

    Stft stftAt(double sampleRate) const;
};

/// A spectrogram in dB above its own floor, of unit norm. Empty for silence.
class Picture {
public:
    Picture() = default;
    Picture(const Signal& signal, const Region& box, const Layout& layout, const Task& task);

    bool empty() const { return cells_.empty(); }
    /// The highest correlation over lags and shifts.
    Match match(const Picture& other, const Layout& layout) const;

private:
    std::int64_t rows_ = 0;
    /// Of the whole picture's energy, the share before each row and after the last.
    std::vector<float> energyBefore_;
    /// Row after row, each followed by as many zeros as it may be shifted, and so is the start.
    std::vector<float> cells_;
};

/// The strongest frequency, in octaves, at even steps through the loud part of a sound.
class Contour {
public:
    Contour() = default;
    Contour(const Signal& signal, const Region& box, const Layout& layout, const Task& task);
    /// All of `known` in place of that, for a box that begins at `boxBeginS`.
    Contour(const KnownContour& known, double boxBeginS);

    bool empty() const { return meanHz_ <= 0; }
    /// By dynamic time warping.
    Match match(const Contour& other, const Layout& layout) const;

private:
    static constexpr std::size_t pointCount = 32;

    /// `hertzAt` takes the share of the sound that has passed, from 0 to 1.
    void sample(const std::function<double(double)>& hertzAt);

    std::array<float, pointCount> octaves_{};
    double meanHz_ = 0;
    /// From the start of the box.
    double beginS_ = 0;
};

} // namespace chirpscope::compare
