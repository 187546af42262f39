#pragma once

#include "core/analysis/tracks/track.h"

#include <string>

namespace chirpscope {

/// A number that describes a whole track. The Tracks table and the summaries derive from these.
struct TrackFigure {
    std::string key;
    std::string title;
    std::string unit;
    std::string help;
    double (*of)(const Track&);
};

/// Those beyond the track's box, which gives its start, its end, and its lowest and highest
/// frequency.
const std::vector<TrackFigure>& trackFigures();

/// The shape of a call's fundamental, which events can have too.
const std::vector<TrackFigure>& contourFigures();

/// Those of a whole call: first the ones that come before `least_callers` in a summary.
const std::vector<TrackFigure>& callFigures();
inline constexpr std::size_t leadingCallFigures = 7;

} // namespace chirpscope
