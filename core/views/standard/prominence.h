#pragma once

#include "core/views/tf_image.h"

namespace chirpscope {

/// How far the sounds in a spectrogram stand above its background. Field noise is far from white,
/// so the background is estimated bin by bin. The frames need not be consecutive.
class Prominence {
public:
    /// `image` must not be empty.
    explicit Prominence(const TfImage& image);

    /// Background power density at the bin nearest to `hertz`; above zero even for silence.
    float noiseAt(double hertz) const { return noise_[freq_.nearest(hertz)]; }

    /// A score for each frame, and for each bin, of `image`: zero for background, and growing
    /// with the square of the decibels above it, and a little with loudness itself.
    struct Scores {
        std::vector<double> frames;
        std::vector<double> bins;
        /// The power of the strongest cell that scored, or zero.
        float loudest = 0;
    };
    Scores score(const TfImage& image, IndexRange frames) const;
    Scores score(const TfImage& image) const;

    /// The levels in dB that put the background of `band` in the dark and show the sounds whole.
    Interval levelsFor(Interval band, float loudest) const;

private:
    Grid freq_;
    std::vector<float> noise_;
};

/// The span of `grid` that holds all of `weights` but `tail` at each end; the whole grid if the
/// weights are all zero.
Interval weightedSpan(const Grid& grid, std::span<const double> weights, double tail);

/// A pixel that shows the largest of many cells of noise is brighter than one cell. This raises
/// the bottom of `levelsDb` by as much, so that the background stays dark at every zoom.
Interval levelsAfterPooling(Interval levelsDb, double cellsPerPixel);

/// Levels in dB for showing `image`, from its background to its loudest sound.
Interval autoLevels(const TfImage& image);

} // namespace chirpscope
