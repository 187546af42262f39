#pragma once

#include "core/analysis/tracks/track.h"

#include <functional>
#include <string>

namespace chirpscope {

/// A number that describes a whole track. The Tracks table and the summaries derive from these.
struct TrackFigure {
    std::string key;
    std::string title;
    std::string unit;
    std::string help;
    /// It gives nothing if the track has no such value, as a flat tone has no knee.
    std::function<std::optional<double>(const Track&)> of;
};

/// Returns the figures of a track other than those of its box, which are its start, its end, and
/// its lowest and highest frequency.
const std::vector<TrackFigure>& trackFigures();

/// Returns the figures that describe the shape of a call's fundamental. Events can have them too.
/// P1 and P2 enclose the share `energyFraction` of the track's energy. The list is the same for any
/// share.
std::vector<TrackFigure> contourFigures(double energyFraction = 0.9);

/// Returns the figures of a whole call. In a summary, the first `leadingCallFigures` of them come
/// before the column `least_callers`.
const std::vector<TrackFigure>& callFigures();
inline constexpr std::size_t leadingCallFigures = 7;

} // namespace chirpscope
