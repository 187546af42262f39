#include "core/render/png_file.h"

#include <QtEndian>

#include <zlib.h>

#include <span>
#include <vector>

namespace chirpscope {
namespace {

/// Shorter strips share out better, and longer ones compress better.
constexpr qsizetype pngStripBytes = 1 << 18;

QByteArray bigEndianBytes(quint32 value) {
    QByteArray bytes(4, '\0');
    qToBigEndian(value, bytes.data());
    return bytes;
}

QByteArray pngChunk(const char* type, const QByteArray& content) {
    const QByteArray body = type + content;
    return bigEndianBytes(content.size()) + body +
           bigEndianBytes(crc32(0, reinterpret_cast<const Bytef*>(body.constData()), body.size()));
}

struct PngStrip {
    /// Blocks of a deflate stream, which end on a whole byte.
    QByteArray packed;
    uLong checksum = 0;
    z_off_t length = 0;
};

PngStrip packRows(const QImage& image, int first, int end) {
    const int width = image.width();
    std::vector<Bytef> rows(static_cast<std::size_t>(end - first) * (3 * std::size_t(width) + 1));
    Bytef* out = rows.data();
    for (int y = first; y < end; ++y) {
        ++out; // filter 0
        for (const QRgb pixel :
             std::span(reinterpret_cast<const QRgb*>(image.constScanLine(y)), width)) {
            *out++ = qRed(pixel);
            *out++ = qGreen(pixel);
            *out++ = qBlue(pixel);
        }
    }
    z_stream stream{};
    // Noise barely compresses, so trying harder only takes longer.
    if (deflateInit2(&stream, Z_BEST_SPEED, Z_DEFLATED, -MAX_WBITS, MAX_MEM_LEVEL - 1,
                     Z_DEFAULT_STRATEGY) != Z_OK) {
        throw std::bad_alloc();
    }
    const std::unique_ptr<z_stream, decltype(&deflateEnd)> closer(&stream, &deflateEnd);
    constexpr int flushBytes = 16;
    QByteArray packed(static_cast<qsizetype>(deflateBound(&stream, rows.size())) + flushBytes,
                      Qt::Uninitialized);
    stream.next_in = rows.data();
    stream.avail_in = rows.size();
    stream.next_out = reinterpret_cast<Bytef*>(packed.data());
    stream.avail_out = packed.size();
    deflate(&stream, end == image.height() ? Z_FINISH : Z_SYNC_FLUSH);
    return {packed.first(static_cast<qsizetype>(stream.total_out)),
            adler32(1, rows.data(), rows.size()), static_cast<z_off_t>(rows.size())};
}

} // namespace

QByteArray pngBytes(const QImage& image, const Task& task) {
    const QImage pixels = image.convertToFormat(QImage::Format_RGB32);
    const auto stripRows = static_cast<int>(pngStripBytes / pixels.bytesPerLine() + 1);
    std::vector<PngStrip> strips((pixels.height() + stripRows - 1) / stripRows);
    parallelFor(strips.size(), task, [&](std::size_t index) {
        const int first = static_cast<int>(index) * stripRows;
        strips[index] = packRows(pixels, first, std::min(first + stripRows, pixels.height()));
    });

    const QByteArray eightBitRgb("\x08\x02\0\0\0", 5);
    const char inMetres = 1;
    QByteArray file = "\x89PNG\r\n\x1a\n";
    file += pngChunk("IHDR", bigEndianBytes(pixels.width()) + bigEndianBytes(pixels.height()) +
                                 eightBitRgb);
    file += pngChunk("pHYs", bigEndianBytes(pixels.dotsPerMeterX()) +
                                 bigEndianBytes(pixels.dotsPerMeterY()) + inMetres);
    strips.front().packed.prepend("\x78\x01"); // zlib's header
    uLong checksum = 1;
    for (PngStrip& strip : strips) {
        checksum = adler32_combine(checksum, strip.checksum, strip.length);
        if (&strip == &strips.back()) {
            strip.packed += bigEndianBytes(checksum);
        }
        file += pngChunk("IDAT", strip.packed);
    }
    return file + pngChunk("IEND", {});
}

} // namespace chirpscope
