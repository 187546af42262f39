#pragma once

#include "core/dsp/signal.h"

#include <QByteArray>

namespace chirpscope::test {

inline QByteArray littleEndian(qint64 value, int width = 4) {
    QByteArray bytes;
    for (int i = 0; i < width; ++i) {
        bytes += static_cast<char>(value >> 8 * i);
    }
    return bytes;
}

/// With its padding, and with its true size unless another is given.
inline QByteArray chunk(const QByteArray& id, const QByteArray& body, qint64 statedSize = -1) {
    return id + littleEndian(statedSize < 0 ? body.size() : statedSize) + body +
           QByteArray(body.size() % 2, '\0');
}

inline QByteArray formatChunk(qint64 rate = 8000, qint64 channels = 1, int bits = 16) {
    const qint64 frame = channels * bits / 8;
    return chunk("fmt ", littleEndian(1, 2) + littleEndian(channels, 2) + littleEndian(rate) +
                             littleEndian(rate * frame) + littleEndian(frame, 2) +
                             littleEndian(bits, 2));
}

inline QByteArray riff(const QByteArray& chunks, qint64 statedSize = -1) {
    return "RIFF" + littleEndian(statedSize < 0 ? chunks.size() + 4 : statedSize) + "WAVE" + chunks;
}

/// 16-bit samples that count up from `first`, so that each tells where it came from.
inline QByteArray countingSamples(int count, int first = 1) {
    QByteArray bytes;
    for (int i = 0; i < count; ++i) {
        bytes += littleEndian(first + i, 2);
    }
    return bytes;
}

template <typename Sample = double>
std::vector<Sample> samplesOf(const Signal& signal, std::int64_t first, std::size_t count) {
    std::vector<Sample> samples(count, 9);
    signal.read(first, samples);
    return samples;
}

} // namespace chirpscope::test
