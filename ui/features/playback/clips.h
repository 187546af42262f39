#pragma once

#include "core/audio/recording.h"
#include "core/document/event.h"

namespace chirpscope::ui {

struct ClipOptions {
    QString folder;
    /// Before and after each event.
    double marginS = 0;
    bool allChannels = false;
    bool folderForEachLabel = false;
};

/// Writes a WAV file for each event, and returns why each that failed did. No two share a name.
QStringList writeClips(const Recording& recording, const std::vector<Event>& events,
                       const ClipOptions& options, const Task& task);

} // namespace chirpscope::ui
