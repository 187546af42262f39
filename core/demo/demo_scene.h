#pragma once

#include "core/document/event.h"

namespace chirpscope {

/// Which of the two demos is meant.
enum class Demo {
    /// Two howls that cross, a bird's fast sweeps, a frog's pulsed call, and wind. Scripts rely on
    /// every sample of it, so it never changes.
    Plain,
    /// The window's, which the tutorial follows. Its bird sings a song of notes among echoes.
    Tutorial
};

/// A synthetic evening by a pond.
struct DemoScene {
    static constexpr int sampleRate = 22050;

    std::vector<double> samples;
    std::vector<Event> events;
};

/// The same every time.
DemoScene makeDemoScene(Demo demo);

} // namespace chirpscope
