#pragma once

#include "core/document/event.h"

namespace chirpscope {

/// A synthetic evening by a pond: two howls that cross, a bird's fast sweeps, a frog's pulsed
/// harmonic call, and wind.
struct DemoScene {
    static constexpr int sampleRate = 22050;

    std::vector<double> samples;
    std::vector<Event> events;
};

/// The same every time.
DemoScene makeDemoScene();

} // namespace chirpscope
