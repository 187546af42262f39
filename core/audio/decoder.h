#pragma once

#include "core/audio/container.h"
#include "core/audio/recording_info.h"

#include <memory>
#include <span>

namespace chirpscope {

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
    QStringList warnings;

    /// Fills `out` with whole frames, and returns how many; 0 at the end.
    virtual std::int64_t read(std::span<float> out) = 0;
    /// Whether reading stopped at damage and not at the end.
    virtual bool failed() const = 0;
    /// 0 to 1.
    virtual double progress() const = 0;
    /// The true length, by the quickest way. It ends reading.
    virtual std::int64_t countFrames() = 0;
};

} // namespace chirpscope
