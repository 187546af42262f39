#pragma once

#include "core/audio/spliced_file.h"

#include <QStringList>

#include <vector>

namespace chirpscope {

/// A stretch of an Ogg stream in which no page is missing or damaged.
struct OggRun {
    /// The stream's headers and then these pages: a stream by itself.
    Splice splice{};
    /// The frame after its last, counted from the start of the sound.
    std::int64_t end = 0;
};

/// Those of the first stream of `whole`, which is Vorbis or Opus that decodes at `sampleRate`.
/// Throws Error if the file cannot be read.
std::vector<OggRun> findOggRuns(const QString& path, const Splice& whole, int sampleRate);

/// Vorbis and Opus store surround sound in an order of their own, which libsndfile keeps.
QStringList channelOrderWarnings(const QString& path, const Splice& whole);

} // namespace chirpscope
