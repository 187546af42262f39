#pragma once

#include "core/audio/decoder.h"
#include "core/audio/packet_reader.h"

#include <optional>

namespace chirpscope {

struct MpegFrames {
    /// Without `makeDecoder`.
    PacketIndex index{};
    int sampleRate = 0;
    std::vector<LostStretch> lost{};
    /// Whether the lengths of those come from their bytes alone.
    bool isLossEstimated = false;
    /// Whether there are fewer frames than the encoder noted.
    bool isCutShort = false;
};

/// Finds every frame of an MPEG audio stream from the headers alone. Nothing if there are none, if
/// they do not state their sizes, or if the rate changes. Throws Error if `file` cannot be read.
std::optional<MpegFrames> findMpegFrames(QIODevice& file, const Task& task);

} // namespace chirpscope
