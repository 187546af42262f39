#include "core/audio/audio_limits.h"
#include "core/audio/container.h"
#include "core/audio/wave_chunks.h"
#include "core/base/qt/files.h"

namespace chirpscope {
namespace {

constexpr qint64 fourGibibytes = qint64{1} << 32;
constexpr qint64 sizeNotStated = fourGibibytes - 1;

enum WaveEncoding { Integers = 1, Floats = 3, Mpeg = 0x50, Mp3 = 0x55, Extensible = 0xFFFE };

/// Walks a file's chunks, and writes the header that it should have had.
class WaveRepair {
public:
    WaveRepair(QIODevice& file, const WaveChunks& chunks, QString path)
        : file_(file), chunks_(chunks), path_(std::move(path)), statedEnd_(chunks.outer().end()) {
        result_.kind = chunks.kind();
        result_.isBigEndian = chunks.isBigEndian();
    }

    Container run() {
        walk();
        if (format_.size() < 16) {
            throw fileError(path_, "the file is damaged: its header does not say how the audio "
                                   "is encoded.");
        }
        if (result_.splice.length == 0) {
            throw fileError(path_, "the file has a header but no audio.");
        }
        skipPetterssonHeader();
        checkFormat();
        // Writers disagree on whether the last byte of padding counts.
        if (result_.warnings.empty() && std::abs(statedEnd_ - file_.size()) > 1 &&
            std::abs(statedEnd_ - walkedTo_) > 1) {
            result_.warnings << "The header misstates the size of the file. The audio is whole.";
        }
        if (result_.reader != Container::Reader::Mpg123) {
            result_.splice.header = header();
        }
        return result_;
    }

private:
    bool hasAudio() const { return result_.splice.from > 0; }

    void walk() {
        qint64 lastBody = chunks_.outer().body;
        auto chunk = chunks_.first();
        for (int count = 0;; ++count) {
            if (!chunk && (format_.isEmpty() || !hasAudio())) {
                chunk = chunks_.search(format_.isEmpty() ? "fmt " : "data", lastBody);
            }
            if (!chunk || (count == audio_limit::chunks && hasAudio())) {
                return;
            }
            if (count == audio_limit::chunks) {
                throw fileError(path_, QString("the file is damaged: it has more than %1 chunks "
                                               "before any audio.")
                                           .arg(audio_limit::chunks));
            }
            take(*chunk);
            lastBody = chunk->body;
            walkedTo_ = chunk->end();
            chunk = chunks_.after(walkedTo_);
        }
    }

    void take(WaveChunk& chunk) {
        const auto body = [&](qint64 most) {
            return bytesAt(file_, chunk.body, std::min(chunk.size, most));
        };
        if (chunk.id == "data" && !hasAudio()) {
            if (longSize_ && (chunk.size == sizeNotStated || *longSize_ > chunk.size)) {
                chunk.size = *longSize_;
            }
            chunk.size = endOfAudio(chunk) - chunk.body;
            result_.splice = {.from = chunk.body, .length = chunk.size};
        } else if (chunk.id == "data" || chunk.id == "RIFF") {
            warnOnce(secondRecordingWarning);
        } else if (chunk.id == "fmt " && format_.isEmpty()) {
            format_ = body(1024);
        } else if (chunk.id == "ds64") {
            statedEnd_ = chunks_.number(body(16), 0, 8) + 8;
            longSize_ = chunks_.number(body(16), 8, 8);
        } else if (const QByteArray id = chunk.id == "LIST" ? body(4) : chunk.id;
                   id == "guan" || id == "wamd" || id == "bext" || id == "INFO" || id == "cue " ||
                   id == "adtl" || id == "harp") {
            if (std::min(chunk.size, file_.size() - chunk.body) > metadataLeft_) {
                warnOnce(QString("Metadata beyond %1 MB is not read.")
                             .arg(audio_limit::metadataBytes >> 20));
            } else {
                result_.chunks[id] = body(metadataLeft_);
                metadataLeft_ -= result_.chunks[id].size();
            }
        }
    }

    void warnOnce(const QString& warning) {
        if (!result_.warnings.contains(warning)) {
            result_.warnings << warning;
        }
    }

    /// Whether only a few zeros follow the end that both sizes agree on, as from a card's sectors.
    bool isFollowedByFilling(const WaveChunk& data) const {
        const qint64 rest = file_.size() - data.end();
        return data.size > 0 && std::abs(statedEnd_ - data.end()) <= 1 && rest > 0 &&
               rest <= 4096 && bytesAt(file_, data.end(), rest).count('\0') == rest;
    }

    qint64 endOfAudio(const WaveChunk& data) {
        const qint64 fileSize = file_.size();
        const auto trailerWithin = [&](qint64 bytes) {
            return chunks_.startOfTrailer(std::max(data.body, fileSize - bytes));
        };
        qint64 end = data.end();
        if (isFollowedByFilling(data)) {
            return end;
        }
        if (chunks_.isBoundary(end)) {
            end = std::min(end, trailerWithin(1 << 13)); // a size may take in the metadata
        } else {
            do {
                end += fourGibibytes;
            } while (end <= fileSize && !chunks_.isBoundary(end));
            if (end <= fileSize) {
                warnOnce("The file is longer than the 4 GiB that a WAV header can state. All the "
                         "audio is used.");
                return end;
            }
            end = trailerWithin(1 << 22);
        }
        if (end != data.end()) {
            warnOnce(end < data.end() ? cutShortWarning : understatedWarning);
        }
        return end;
    }

    /// A Pettersson D500X keeps its notes where the first samples should be.
    void skipPetterssonHeader() {
        constexpr qint64 size = 0x3D4;
        constexpr qsizetype modelOffset = 0xC4;
        const QByteArray notes = bytesAt(file_, result_.splice.from, size);
        if (result_.splice.length > size && notes.mid(modelOffset).startsWith("D500X")) {
            result_.chunks["d500"] = notes;
            result_.splice.from += size;
            result_.splice.length -= size;
        }
    }

    enum class Padding { Above, Below, None };

    /// Whether samples of `used` bytes lie in the low end of their `width` bytes, in the high end,
    /// or fill them after all. It goes by a stretch from the middle.
    Padding paddingOf(qint64 used, qint64 width) const {
        const qint64 middle = result_.splice.length / 2 / width * width;
        const QByteArray bytes = bytesAt(file_, result_.splice.from + middle,
                                         std::min<qint64>(1 << 16, result_.splice.length - middle));
        const qint64 spare = 8 * (width - used);
        bool above = true;
        bool below = true;
        for (qsizetype at = 0; at + width <= bytes.size(); at += width) {
            const qint64 sample = chunks_.number(bytes, at, static_cast<int>(width));
            const qint64 ones = (qint64{1} << spare) - 1;
            above = above && (sample >> 8 * used == 0 || sample >> 8 * used == ones);
            below = below && (sample & ones) == 0;
        }
        return below ? Padding::Below : above ? Padding::Above : Padding::None;
    }

    /// Reads samples that are narrower than their place in a frame as if they filled it. False if
    /// the size of a frame is more likely to be wrong.
    bool widenSamples(qint64 channels, qint64 used) {
        const qint64 frameBytes = chunks_.number(format_, 12, 2);
        const qint64 width = frameBytes / channels;
        if (frameBytes % channels != 0 || width > 4 || used < 2) {
            return false;
        }
        const Padding padding = paddingOf(used, width);
        if (padding == Padding::None) {
            if (chunks_.number(format_, 8, 4) != frameBytes * chunks_.number(format_, 4, 4)) {
                return false;
            }
            warnOnce("The header contradicts itself on the size of a sample. Its size of a frame "
                     "is believed.");
        }
        format_.replace(14, 2, bytesOf(8 * width, 2));
        result_.usedBits = static_cast<int>(8 * (padding == Padding::None ? width : used));
        result_.unusedHighBits =
            padding == Padding::Above ? static_cast<int>(8 * (width - used)) : 0;
        return true;
    }

    void checkFormat() {
        const auto field = [&](int offset, int width) {
            return chunks_.number(format_, offset, width);
        };
        const qint64 encoding = field(0, 2) == Extensible ? field(24, 4) : field(0, 2);
        const qint64 channels = field(2, 2);
        const qint64 bits = field(14, 2);
        if (encoding == Mpeg || encoding == Mp3) {
            result_.reader = Container::Reader::Mpg123;
        } else if (encoding != Integers && encoding != Floats) {
            result_.fallback.emplace();
        }
        if (channels < 1 || channels > audio_limit::channels) {
            throw fileError(path_, QString("the header gives %1 channels; 1 to %2 can be read.")
                                       .arg(channels)
                                       .arg(audio_limit::channels));
        }
        if (const qint64 rate = field(4, 4); rate == 0 || rate > std::numeric_limits<int>::max()) {
            throw fileError(
                path_,
                QString("the file is damaged: its header gives a sample rate of %1 Hz.").arg(rate));
        }
        if (encoding == Integers && (bits < 1 || bits > 32)) {
            throw fileError(path_, QString("the samples are whole numbers of %1 bits; up to 32 "
                                           "can be read. Convert the file to floating point.")
                                       .arg(bits));
        }
        const qint64 frameBytes = channels * ((bits + 7) / 8);
        const bool isPadded = encoding == Integers && field(12, 2) > frameBytes &&
                              widenSamples(channels, (bits + 7) / 8);
        if ((encoding == Integers || encoding == Floats) && field(12, 2) != frameBytes &&
            !isPadded) {
            format_.replace(12, 2, bytesOf(frameBytes, 2));
            warnOnce("The header contradicts itself on the size of a frame. Its channels and bits "
                     "are believed.");
        }
        result_.frameBytes = field(12, 2);
    }

    QByteArray bytesOf(qint64 value, int width) const {
        QByteArray bytes;
        for (int i = 0; i < width; ++i) {
            bytes += static_cast<char>(value >> 8 * (result_.isBigEndian ? width - 1 - i : i));
        }
        return bytes;
    }

    QByteArray header() const {
        const qint64 length = result_.splice.length;
        const QByteArray even = format_.leftJustified((format_.size() + 1) / 2 * 2, '\0');
        const QByteArray format = "fmt " + bytesOf(even.size(), 4) + even + "data";
        const qint64 size = 8 + format.size() + length;
        if (size < sizeNotStated) {
            return (result_.isBigEndian ? "RIFX" : "RIFF") + bytesOf(size, 4) + "WAVE" + format +
                   bytesOf(length, 4);
        }
        const QByteArray sizes = bytesOf(size + 36, 8) + bytesOf(length, 8) + QByteArray(12, '\0');
        return "RF64" + bytesOf(sizeNotStated, 4) + "WAVEds64" + bytesOf(sizes.size(), 4) + sizes +
               format + bytesOf(sizeNotStated, 4);
    }

    QIODevice& file_;
    const WaveChunks& chunks_;
    QString path_;
    Container result_;
    QByteArray format_;
    /// RF64's size of the audio.
    std::optional<qint64> longSize_;
    qint64 statedEnd_;
    qint64 walkedTo_ = 0;
    qint64 metadataLeft_ = audio_limit::metadataBytes;
};

} // namespace

std::optional<Container> examineWave(QIODevice& file, const QString& path) {
    const auto chunks = WaveChunks::of(file);
    return chunks ? std::optional(WaveRepair(file, *chunks, path).run()) : std::nullopt;
}

} // namespace chirpscope
