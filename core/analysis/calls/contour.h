#pragma once

#include "core/analysis/calls/echo_segmentation.h"
#include "core/analysis/tracks/track.h"

#include <span>

namespace chirpscope::calling {

/// One point of an F0 contour, with what the call finder knows about it.
struct ContourFrame {
    TrackPoint point;
    /// The salience is that of the frame's F0 candidate. The evidence is what this frame adds to
    /// the evidence of the whole contour.
    double salience = 0;
    double evidence = 0;
    /// These are the weighted means of the same members of Sinusoid over the frame's partials.
    double riseDb = 0;
    double echoDepthDb = 0;
    /// The number of the highest harmonic that was found.
    int harmonics = 1;
    std::optional<Roughness> roughness{};

    double levelDb() const;
};

/// An F0 contour. It is a piece of a call at first, and a whole call once the pieces are joined.
struct Contour {
    /// There are at least two frames, in order of time.
    std::vector<ContourFrame> frames{};
    SoundKind kind = SoundKind::Call;
    /// What its burst, or the surest of its parts, says for it.
    double leastConfidence = 0;
    /// As in Voice. The frames of a noisy call are those of its burst.
    std::optional<Interval> noisyBand{};

    Interval time() const { return {frames.front().point.timeS, frames.back().point.timeS}; }
    /// Returns the index of the first frame at or after `timeS`, or of the last if there is none.
    std::size_t indexAt(double timeS) const;
    /// Interpolates the contour at `timeS`. A time outside the contour gives the nearer end.
    TrackPoint at(double timeS) const;
    double evidence() const;
    /// Returns the RMS of the contour's amplitude over time, in decibels.
    double levelDb() const;
    /// Appends `piece`. Where they overlap, the frames of the shorter window are kept.
    void append(const Contour& piece);
};

/// Sorts contours by their start. Those that start together keep their order.
void sortByStart(std::span<Contour> contours);

} // namespace chirpscope::calling
