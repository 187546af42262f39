#include "core/audio/container.h"

#include "core/audio/sound_file.h"
#include "core/base/qt/files.h"

#include <QFileInfo>
#include <QtEndian>

#include <vector>

namespace chirpscope {
namespace {

qint64 sizeOfLeadingTag(QIODevice& file) {
    const QByteArray header = bytesAt(file, 0, 10);
    if (header.size() < 10 || !header.startsWith("ID3")) {
        return 0;
    }
    qint64 size = 0;
    for (const char sevenBits : header.mid(6)) {
        size = size << 7 | (sevenBits & 0x7F);
    }
    return std::min(size + header.size(), file.size());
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
    if (page.mid(14, 4) != bytesAt(file, 14, 4)) {
        return {secondRecordingWarning};
    }
    return size > page.size() ? QStringList{cutShortWarning} : QStringList();
}

} // namespace

Container examineContainer(const QString& path) {
    if (const QFileInfo info(path); info.exists() && !info.isFile() && !info.isDir()) {
        throw fileError(path, "this is a pipe or a device. A recording must be a file.");
    }
    QFile file(path);
    openForReading(file);
    if (file.size() == 0) {
        throw fileError(path, "the file is empty.");
    }
    const qint64 tagSize = sizeOfLeadingTag(file);
    Container container{.splice = {.from = tagSize, .length = file.size() - tagSize}};
    SplicedFile untagged(path, container.splice);
    if (auto wave = examineWave(untagged, path)) {
        wave->splice.from += tagSize;
        return *wave;
    }
    constexpr qsizetype flacHeaderSize = 26;
    const QByteArray start = bytesAt(untagged, 0, flacHeaderSize);
    if (start.startsWith("fLaC") && start.size() == flacHeaderSize) {
        checkFlacLength(path, start, container);
    } else if (start.startsWith("OggS")) {
        container.warnings = oggWarnings(untagged);
    } else if (!start.startsWith("FORM")) {
        // MP3 has no signature but the 11 bits that start each frame, and may start in mid-frame.
        const bool startsWithFrame =
            start.startsWith('\xFF') && start.size() > 1 && static_cast<uchar>(start[1]) >= 0xE0;
        container.isMpeg =
            tagSize > 0 || startsWithFrame || path.endsWith(".mp3", Qt::CaseInsensitive);
    }
    return container;
}

} // namespace chirpscope
