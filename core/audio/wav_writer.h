#pragma once

#include "core/audio/recording.h"

#include <span>

namespace chirpscope {

struct WavLayout {
    /// A header holds whole numbers, so this is rounded.
    double sampleRate = 0;
    /// How many frames will come. A file too long for WAV becomes RF64.
    std::int64_t frames = 0;
    int channels = 1;
    /// 16 or 24 for whole numbers, which clip at full scale; otherwise 32-bit float.
    int integerBits = 0;
    QByteArray title{};
    /// Written as GUANO.
    QList<MetadataField> metadata{};
};

/// Streams a WAV file, which appears at `commit` or not at all. Everything throws Error naming the
/// file and the cause.
class WavWriter {
public:
    /// Replaces only a file that Chirpscope wrote, and not even that while it is open.
    WavWriter(const QString& path, const WavLayout& layout);
    ~WavWriter();
    WavWriter(const WavWriter&) = delete;
    WavWriter& operator=(const WavWriter&) = delete;

    /// Throws what the constructor would about replacing `path`: for asking before long work.
    static void requireReplaceable(const QString& path);
    static bool isReplaceable(const QString& path);
    /// Whether the file's metadata says that Chirpscope wrote it.
    static bool hasWritten(const QString& path);

    /// Whole frames, with their channels interleaved.
    void append(std::span<const double> samples);
    void append(std::span<const float> samples);
    void commit();

private:
    struct State;
    std::unique_ptr<State> state_;
};

/// Writes `count` samples of `signal`, from sample `first` on, as float.
void writeWav(const QString& path, const Signal& signal, std::int64_t first, std::int64_t count,
              const Task& task = {});

/// Writes one channel as 16-bit WAV, with `title` in its metadata. Throws Error if `path` holds
/// anything without the same title.
void writeWav(const QString& path, std::span<const double> samples, int sampleRate,
              const QByteArray& title);

/// Writes the samples of `time`, unchanged, at the true rate, with their clock time, their origin
/// and the recording's own fields as GUANO. `channel` counts from 1; without one, all are written.
void writeClip(const QString& path, const Recording& recording, Interval time,
               std::optional<int> channel = {}, const Task& task = {});

} // namespace chirpscope
