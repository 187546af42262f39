#pragma once

#include "core/audio/ffmpeg_input.h"
#include "core/audio/packet_reader.h"

namespace chirpscope {

/// Completes `index`, which has the channels, the frames in a packet, the delay and the stated
/// length, for the AAC-LC or ALAC track of an MP4, M4A, MOV or 3GP. False unless the packets are
/// all in the file, evenly timed and all to be heard.
bool indexMovie(const FfmpegInput& input, double sampleRate, PacketIndex& index);

} // namespace chirpscope
