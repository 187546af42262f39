#pragma once

#include "core/views/superres/layout.h"
#include "core/views/superres/model.h"
#include "core/views/superres/noise_gauge.h"

namespace chirpscope::superres {

/// The smooth estimate of one block of frames: the picture that blurs to the spectrograms under a
/// short, a middle and a long Gaussian window, as far as their noise lets that be known.
///
/// Every place in the plane is treated alike, so a sweep has no tiles or components to break on.
/// Thread-safe; the signal must outlive it.
class Deconvolution {
public:
    struct Options {
        /// More make clean lines a little thinner, and fray those that are mixed with an echo.
        int iterations = 3;
        /// Whether to fade out the cells that noise alone could have drawn.
        bool eraseNoise = false;
    };

    /// Each block shows `frames` frames.
    Deconvolution(const Signal& signal, Interval band, const Windows& windows, std::int64_t frames);

    struct Estimate {
        /// Power density on frequencies(), with a row for each frame shown.
        Matrix power;
        Fit fit{};
        /// The greatest power under the middle window, as a multiple of the noise around it.
        float peakOverNoise = 0;
    };

    /// The block that starts at frame `first`, counted in steps from the start of the recording.
    Estimate estimate(std::int64_t first, const Options& options, const Task& task) const;

    Grid frequencies() const { return Grid{0, fine_.freq.step, 0}.part(shownBins_); }
    std::int64_t inputCells() const;

private:
    /// One spectrogram, and its ties to the picture.
    struct Input {
        BandSpectra spectra;
        Plane plane;
        Smoother blur;
        Smoother back;
        NoiseGauge gauge;
        Smoother fromNoise;
    };

    /// An input's values in one block.
    struct Work;

    Input inputFor(double windowS, double stepS) const;
    /// The frames that a block shows, on an input's grid.
    IndexRange shownFrames(const Input& input) const;
    Misfit misfitOf(const Matrix& picture, Work& work) const;
    Matrix shownPart(const Matrix& picture, float unit) const;

    Windows windows_;
    Region bounds_;
    std::int64_t frames_;
    std::int64_t marginFrames_;
    std::int64_t decimation_;
    /// The picture's cells with their margins. Times count from the first frame.
    Plane fine_;
    IndexRange shownBins_;
    Baseband baseband_;
    Plane noisePlane_;
    Input short_;
    Input middle_;
    Input long_;
    Smoother start_;
};

} // namespace chirpscope::superres
