#include "core/audio/container.h"

#include "core/audio/sound_file.h"
#include "core/base/qt/files.h"

#include <QFileInfo>
#include <QtEndian>

#include <array>
#include <vector>

namespace chirpscope {
namespace {

constexpr const char* asfSignature = "\x30\x26\xB2\x75";

/// Formats that only FFmpeg reads. They may hold stretches that would pass for MP3.
bool startsLikeFfmpegs(QByteArrayView start) {
    const auto hasAt = [&](qsizetype at, QByteArrayView text) {
        return start.size() > at && start.sliced(at).startsWith(text);
    };
    const bool isAdts = start.size() > 1 && start[0] == '\xFF' && (start[1] & 0xF6) == 0xF0;
    return isAdts || hasAt(4, "ftyp") || hasAt(4, "moov") || hasAt(4, "mdat") || hasAt(8, "AVI ") ||
           hasAt(0, "\x1A\x45\xDF\xA3") || hasAt(0, asfSignature) || hasAt(0, "wvpk") ||
           hasAt(0, "#!AMR") || hasAt(0, "MAC ") || hasAt(0, "TTA1") || hasAt(0, "FLV\x01") ||
           hasAt(0, QByteArrayView("\0\0\1\xBA", 4));
}

/// MP3 has no signature but the 11 bits that start each frame.
bool startsWithMpegFrame(QByteArrayView start) {
    return start.size() > 1 && start[0] == '\xFF' && static_cast<uchar>(start[1]) >= 0xE0;
}

/// Recorders' own compressed formats, which only their makers' programs unpack.
void refuseMakersFormats(const QString& path, QByteArrayView start) {
    const QString suffix = QFileInfo(path).suffix().toUpper();
    if (start.startsWith("WAac") || suffix == "WAC" || suffix == "W4V") {
        throw fileError(path,
                        QString("this is Wildlife Acoustics' %1 format. Convert it to WAV with "
                                "their program Kaleidoscope.")
                            .arg(suffix == "W4V" ? "W4V" : "WAC"));
    }
    if (suffix == "SUD") {
        throw fileError(path, "this is a SoundTrap's SUD format. Convert it to WAV with Ocean "
                              "Instruments' program SoundTrap Host.");
    }
}

/// Checks the length in a FLAC header against the stream. A wrong one is blanked, so that the
/// stream is decoded to its end.
void checkFlacLength(const QString& path, QByteArray header, Container& container) {
    constexpr int fieldOffset = 18;
    constexpr quint64 lengthBits = (quint64{1} << 36) - 1;
    const auto field = qFromBigEndian<quint64>(header.constData() + fieldOffset);
    const auto stated = static_cast<sf_count_t>(field & lengthBits);
    const auto stating = [&](sf_count_t frames) {
        qToBigEndian<quint64>((field & ~lengthBits) | (frames & lengthBits),
                              header.data() + fieldOffset);
        return Splice{header, container.splice.from + header.size(),
                      container.splice.length - header.size()};
    };
    if (stated == 0) {
        return;
    }
    const SoundFile trial(path, stating(stated + 1));
    std::vector<float> frames(2 * static_cast<std::size_t>(trial.info().channels));
    const sf_count_t found = sf_seek(trial.get(), stated - 1, SEEK_SET) == stated - 1
                                 ? sf_readf_float(trial.get(), frames.data(), 2)
                                 : 0;
    trial.requireNoFailure();
    if (found != 1) {
        container.warnings << (found > 1 ? understatedWarning : cutShortWarning);
        container.splice = stating(0);
    }
}

/// The last page of a whole Ogg file is complete, is marked as last, and is of the first stream.
QStringList oggWarnings(QIODevice& file) {
    constexpr qsizetype pageHeaderSize = 27;
    const QByteArray tail = bytesAt(file, std::max<qint64>(0, file.size() - (1 << 17)), 1 << 17);
    const QByteArray page = tail.mid(tail.lastIndexOf(QByteArray("OggS\0", 5)));
    if (page.size() < pageHeaderSize || (page[5] & 4) == 0) {
        return {cutShortWarning};
    }
    qsizetype size = pageHeaderSize;
    for (const char segment : page.mid(size, static_cast<uchar>(page[size - 1]))) {
        size += 1 + static_cast<uchar>(segment);
    }
    // The picture and the sound of a film both begin in the first pages.
    constexpr qsizetype firstPagesBytes = 512;
    const QByteArray beginning = QByteArray("OggS\0\2", 6) + QByteArray(8, '\0') + page.mid(14, 4);
    if (page.mid(14, 4) != bytesAt(file, 14, 4) &&
        !bytesAt(file, 0, firstPagesBytes).contains(beginning)) {
        return {secondRecordingWarning};
    }
    return size > page.size() ? QStringList{cutShortWarning} : QStringList();
}

/// A WMA or WMV states its own size. FFmpeg drops the stated length of one that is far smaller.
QStringList asfWarnings(QIODevice& file) {
    constexpr qsizetype sizeOffset = 40;
    const QByteArray header =
        bytesAt(file, 0, 4) == asfSignature ? bytesAt(file, 0, 1 << 16) : QByteArray();
    const qsizetype properties =
        header.indexOf(QByteArray::fromHex("a1dcab8c47a9cf118ee400c00c205365"));
    if (properties < 0 || properties + sizeOffset + 8 > header.size()) {
        return {};
    }
    const auto stated = qFromLittleEndian<qint64>(header.constData() + properties + sizeOffset);
    // Only the index at its end may be missing from a file that is a little smaller.
    return stated > file.size() + file.size() / 25 ? QStringList{cutShortWarning} : QStringList();
}

} // namespace

qint64 sizeOfId3Tag(QByteArrayView start) {
    constexpr qsizetype headerSize = 10;
    if (start.size() < headerSize || !start.startsWith("ID3")) {
        return 0;
    }
    qint64 size = 0;
    for (const char sevenBits : start.sliced(6, 4)) {
        size = size << 7 | (sevenBits & 0x7F);
    }
    return size + headerSize;
}

bool startsLikeSound(QByteArrayView start) {
    const QByteArrayView type = start.size() < 12 ? QByteArrayView() : start.sliced(8, 4);
    const auto begins = [&](const char* text) { return start.startsWith(text); };
    return type.startsWith("WAVE") || type.startsWith("AIF") || startsLikeFfmpegs(start) ||
           (startsWithMpegFrame(start) && start[1] != '\xFE' && start[1] != '\xFF') ||
           std::ranges::any_of(
               std::array{"riff", "fLaC", "OggS", "ID3", "caff", ".snd", "WAac", "NIST_1A"},
               begins);
}

Container examineContainer(const QString& path) {
    const QFileInfo info(path);
    if (info.exists() && !info.isFile() && !info.isDir()) {
        throw fileError(path, "this is a pipe or a device. A recording must be a file.");
    }
    SplicedFile file(path, {.length = info.size()});
    if (file.size() == 0) {
        throw fileError(path, "the file is empty.");
    }
    const qint64 tagSize = std::min(sizeOfId3Tag(bytesAt(file, 0, 10)), file.size());
    const Splice whole{.from = tagSize, .length = file.size() - tagSize};
    SplicedFile untagged(path, whole);
    constexpr qsizetype flacHeaderSize = 26;
    const QByteArray start = bytesAt(untagged, 0, flacHeaderSize);
    refuseMakersFormats(path, start);
    if (auto wave = examineWave(untagged, path)) {
        wave->splice.from += tagSize;
        wave->fallback = wave->fallback ? std::optional(whole) : std::nullopt;
        return *wave;
    }
    Container container{.splice = whole, .fallback = whole};
    if (start.startsWith("fLaC") && start.size() == flacHeaderSize) {
        container.fallback.reset();
        container.flacBits = 1 + (qFromBigEndian<quint16>(start.constData() + 20) >> 4 & 0x1F);
        if (container.flacBits == 8 || container.flacBits == 16 || container.flacBits == 24) {
            checkFlacLength(path, start, container);
        } else {
            container.reader = Container::Reader::Ffmpeg;
        }
    } else if (start.startsWith("OggS")) {
        container.warnings = oggWarnings(untagged);
    } else if (startsLikeFfmpegs(start)) {
        container.warnings = asfWarnings(untagged);
        container.reader = Container::Reader::Ffmpeg;
    } else if (!start.startsWith("FORM") && (tagSize > 0 || startsWithMpegFrame(start) ||
                                             path.endsWith(".mp3", Qt::CaseInsensitive))) {
        container.reader = Container::Reader::Mpg123; // it may start in mid-frame
    }
    return container;
}

} // namespace chirpscope
