#pragma once

#include "core/audio/sound_file.h"

#include <QStringList>

namespace chirpscope {

/// What a recorder noted about a recording's clock.
struct RecorderMetadata {
    /// How many times slower than life the file plays.
    double timeExpansion = 1;
    /// ISO 8601, with a zone only if the recorder gave one. Empty if unknown.
    QString startTime;
    QStringList warnings;
};

/// Reads the GUANO chunk of a WAV file, if it has one.
RecorderMetadata readGuano(const SoundFile& file);

} // namespace chirpscope
