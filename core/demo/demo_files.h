#pragma once

#include "core/demo/demo_scene.h"

#include <QString>

namespace chirpscope {

/// Writes the demo as a 16-bit WAV file, with its events in a `.csv` of the same name. Throws Error
/// rather than replace any recording but an earlier demo.
void writeDemo(const QString& wavPath, Demo demo);

/// Where writeDemo() puts the events.
QString demoEventsPathFor(const QString& wavPath);

} // namespace chirpscope
