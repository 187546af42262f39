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

} // namespace chirpscope
