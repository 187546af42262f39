#pragma once

#include <QIODevice>

#include <optional>

namespace chirpscope {

/// One chunk of a file of the WAV family, with the size that it states.
struct WaveChunk {
    QByteArray id;
    qint64 start = 0;
    qint64 body = 0;
    qint64 size = 0;

    qint64 end() const { return body + size; }
};

/// Finds the chunks of a RIFF, RIFX, RF64 or W64 file, none of whose sizes can be trusted.
class WaveChunks {
public:
    /// Nothing if `file`, which must outlive this, is of another kind.
    static std::optional<WaveChunks> of(QIODevice& file);

    /// "WAV", "RF64" or "W64".
    const char* kind() const { return kind_; }
    bool isBigEndian() const { return bigEndian_; }
    /// The chunk around all the others.
    const WaveChunk& outer() const { return outer_; }
    /// The unsigned number of `width` bytes at `offset`, in the file's byte order; 0 past the end.
    qint64 number(const QByteArray& bytes, qsizetype offset, int width) const;

    std::optional<WaveChunk> first() const;
    /// The chunk after one that ends at `end`, with or without the padding that is due.
    std::optional<WaveChunk> after(qint64 end) const;
    /// Whether the chunks, or the file, can go on as they should from `end`.
    bool isBoundary(qint64 end) const;
    /// The first chunk called `id` within a megabyte of `from`: the way on past a wrong size.
    std::optional<WaveChunk> search(const QByteArray& id, qint64 from) const;
    /// Where the metadata that ends the file begins, at `from` or later; else the file's size.
    qint64 startOfTrailer(qint64 from) const;

private:
    explicit WaveChunks(QIODevice& file) : file_(&file), fileSize_(file.size()) {}

    qint64 headerSize() const { return wide_ ? 24 : 8; }
    qint64 padded(qint64 end) const { return wide_ ? (end + 7) / 8 * 8 : end + 1; }
    std::optional<WaveChunk> at(qint64 position) const;
    bool isEnd(qint64 position) const;
    bool runsToEnd(std::optional<WaveChunk> chunk) const;

    QIODevice* file_;
    qint64 fileSize_;
    const char* kind_ = "WAV";
    bool bigEndian_ = false;
    /// W64: ids of 16 bytes, and sizes of 8 that count the header.
    bool wide_ = false;
    WaveChunk outer_;
};

} // namespace chirpscope
