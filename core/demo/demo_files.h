#pragma once

#include <QString>

namespace chirpscope {

/// Writes the demo as a 16-bit WAV file, with its events in a `.csv` of the same name, and returns
/// that table's path. Throws Error rather than replace any recording but an earlier demo.
QString writeDemo(const QString& wavPath);

} // namespace chirpscope
