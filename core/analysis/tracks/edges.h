#pragma once

#include "core/analysis/tracks/excerpt.h"
#include "core/analysis/tracks/track.h"

#include <span>

namespace chirpscope::tracking {

/// A long window blurs the moment at which a call starts or stops. Where that is sudden, this
/// moves the track's end to it, and shortens the windows on the way there.
void sharpenEdges(const Excerpt& excerpt, std::span<Track> tracks, const Task& task);

} // namespace chirpscope::tracking
