#pragma once

#include "core/audio/container.h"
#include "core/audio/recording_info.h"
#include "core/base/task.h"

#include <memory>
#include <span>
#include <vector>

namespace chirpscope {

struct PacketIndex;

/// Frames that a damaged stream lacks, and that read as silence.
struct LostStretch {
    std::int64_t first = 0;
    std::int64_t end = 0;
};

/// Reads a file's audio once, from its start to its end.
class Decoder {
public:
    /// Throws Error naming the file and the cause.
    static std::unique_ptr<Decoder> open(const QString& path, const Container& container);
    Decoder() = default;
    virtual ~Decoder() = default;
    Decoder(const Decoder&) = delete;
    Decoder& operator=(const Decoder&) = delete;

    /// What the header says. `frames` is 0 if it does not say; `metadata` holds its text tags.
    RecordingInfo stated;
    /// Whether libsndfile gives this file's exact samples after a seek, and its true length.
    bool canSeek = false;
    bool holdsFloats = false;
    /// Reading and indexing add to these.
    QStringList warnings;
    std::vector<LostStretch> lost;

    /// Fills `out` with whole frames, and returns how many; 0 at the end.
    virtual std::int64_t read(std::span<float> out) = 0;
    /// Whether reading stopped at damage and not at the end.
    virtual bool failed() const = 0;
    /// 0 to 1.
    virtual double progress() const = 0;
    /// For a compressed stream that can be decoded from anywhere; else null. Ask before reading.
    virtual std::shared_ptr<const PacketIndex> index(const Task& /*task*/) { return nullptr; }
    /// The true length of a stream with no index, by the quickest way. It ends reading.
    virtual std::int64_t countFrames();
};

/// What Decoder::open() turns to for the formats that libsndfile and libmpg123 do not read.
std::unique_ptr<Decoder> openWithFfmpeg(const QString& path, const Splice& splice);

} // namespace chirpscope
