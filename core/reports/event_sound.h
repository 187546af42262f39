#pragma once

#include "core/analysis/elements/elements.h"
#include "core/analysis/energy_settings.h"
#include "core/analysis/tracks/track.h"

// The track and the elements of the sound in an event's box. Trace, Split and the measurements all
// come through here, so that they agree. Of the settings, only the band and the removal count.
namespace chirpscope {

/// The track of the main sound, if that has one. Its id and channel are left to the caller.
std::optional<Track> traceBox(const Signal& signal, Region box, const EnergySettings& settings,
                              const Task& task);

Splitter splitterOfBox(const Signal& signal, Region box, const EnergySettings& settings,
                       const Task& task);

} // namespace chirpscope
