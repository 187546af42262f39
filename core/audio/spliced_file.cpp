#include "core/audio/spliced_file.h"

#include "core/base/qt/files.h"

#include <algorithm>

namespace chirpscope {

SplicedFile::SplicedFile(const QString& path, Splice splice)
    : file_(path), splice_(std::move(splice)) {
    openForReading(file_, Unbuffered);
    QIODevice::open(ReadOnly | Unbuffered);
}

qint64 SplicedFile::seekFrom(QIODevice& device, qint64 offset, int whence) {
    constexpr qint64 farthest = qint64{1} << 62; // a damaged header can ask for anything
    offset = std::clamp(offset, -farthest, farthest);
    offset += whence == SEEK_CUR ? device.pos() : whence == SEEK_END ? device.size() : 0;
    return offset >= 0 && device.seek(offset) ? offset : -1;
}

qint64 SplicedFile::readData(char* out, qint64 count) {
    count = std::clamp<qint64>(size() - pos(), 0, count);
    const qint64 inHeader = std::clamp<qint64>(splice_.header.size() - pos(), 0, count);
    if (inHeader > 0) {
        std::copy_n(splice_.header.constData() + pos(), inHeader, out);
    }
    const qint64 position = splice_.from + pos() + inHeader - splice_.header.size();
    if (inHeader == count || (file_.pos() != position && !file_.seek(position))) {
        return inHeader;
    }
    // A read that fails halfway gives what it has, and only the next one says why.
    qint64 given = inHeader;
    for (qint64 more = 1; more > 0 && given < count && failure_.isEmpty(); given += more) {
        more = file_.read(out + given, count - given);
        failure_ = more < 0 ? "cannot be read (" + file_.errorString() + ")." : QString();
    }
    return failure_.isEmpty() ? given : -1;
}

void SplicedFile::requireNoFailure() const {
    if (!failure_.isEmpty()) {
        throw ReadFailure(fileError(file_.fileName(), failure_).what());
    }
}

QByteArray bytesAt(QIODevice& device, qint64 position, qint64 count) {
    count = std::min(count, device.size() - position);
    QByteArray bytes =
        position >= 0 && count > 0 && device.seek(position) ? device.read(count) : QByteArray();
    if (const auto* file = dynamic_cast<const SplicedFile*>(&device)) {
        file->requireNoFailure();
    }
    return bytes;
}

} // namespace chirpscope
