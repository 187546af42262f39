#pragma once

#include "core/views/superres/band_spectra.h"
#include "core/views/superres/blur_filter.h"

namespace chirpscope::superres {

/// The lengths of the two windows, as Hann windows, and the distance between frames, in seconds.
struct Windows {
    double shortS = 0;
    double longS = 0;
    double stepS = 0;
};

/// The smooth estimate works on power, which needs more frames than magnitude does.
inline constexpr double smoothStepsPerWindow = 6;
/// Between closer windows its blurs would be narrower than a cell.
inline constexpr double leastSmoothRatio = 2;

/// The cells, centred on multiples of `step`, that cover `span`.
IndexRange cellsOver(Interval span, double step);

/// One-sided density is not doubled in the two bins that are their own mirror images.
void halveMirroredBins(std::span<float> power, const Grid& bins, double nyquistHz);

/// The frames of one block.
struct BlockSpan {
    /// Those that it adds to the picture.
    IndexRange shown;
    /// Those that it models: more by half a long window at each end.
    IndexRange fitted;
    /// The long-window input's frames, which lie one spacing of the time blur apart.
    std::int64_t longFrames = 0;
};

/// Where everything lies. Frame k is centred k steps from the start of the recording, and block b
/// starts at the same frame whatever the focus, so a block can serve any focus with the same band.
///
/// The components have every frame and bin. The long-window input keeps only every few frames, and
/// the short-window input every few bins, since each is smooth along that axis.
class Layout {
public:
    Layout(const Signal& signal, Interval band, const Windows& windows, const Task& task);

    const Windows& windows() const { return windows_; }
    const Baseband& baseband() const { return baseband_; }
    const BlurFilter& timeBlur() const { return timeBlur_; }
    const BlurFilter& frequencyBlur() const { return frequencyBlur_; }

    /// The frames whose cells cover `time`.
    IndexRange framesOver(Interval time) const;
    Grid times(IndexRange frames) const;
    /// The picture's bins, whose cells cover the band.
    Grid frequencies() const;
    /// Where those lie among the components' bins, which reach further on both sides.
    IndexRange shownBins() const;

    /// On the components' bins.
    BandSpectra fineSpectra(double windowS) const;
    /// On the bins that the short-window input keeps.
    BandSpectra thinnedShortSpectra() const;

    /// From one block to the next.
    std::int64_t blockFrames() const { return 8 * fadeFrames_; }
    /// The frames that two neighbours both show.
    std::int64_t fadeFrames() const { return fadeFrames_; }
    /// The blocks that show any of `frames`.
    IndexRange blocksOver(IndexRange frames) const;
    BlockSpan block(std::int64_t index) const;
    /// The size of a block's two inputs. An iteration takes 4 operations for each cell and
    /// component.
    std::int64_t inputCells(const BlockSpan& span) const;

    /// Turns a frame of magnitudes on the components' bins into the picture's power density, in
    /// place, and returns the picture's part.
    std::span<const float> toPower(std::span<float> magnitudes) const;

private:
    /// Bins are counted from 0 Hz.
    struct Bins {
        Bins(double sampleRate, Interval band, const Windows& windows);

        std::int64_t decimation;
        std::int64_t thinning;
        std::int64_t fftSize;
        double stepHz;
        IndexRange shown;
        /// The short-window input's bins, in units of `thinning` bins.
        IndexRange kept;
        /// A kept bin, in the same units.
        std::int64_t centre;
        Interval passBand;
    };

    Windows windows_;
    double nyquistHz_;
    Bins bins_;
    Baseband baseband_;
    BlurFilter timeBlur_;
    BlurFilter frequencyBlur_;
    std::int64_t fadeFrames_;
    std::int64_t recordingFrames_;
};

} // namespace chirpscope::superres
