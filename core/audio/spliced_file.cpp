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
    return inHeader + std::max<qint64>(0, file_.read(out + inHeader, count - inHeader));
}

QByteArray bytesAt(QIODevice& device, qint64 position, qint64 count) {
    count = std::min(count, device.size() - position);
    return position >= 0 && count > 0 && device.seek(position) ? device.read(count) : QByteArray();
}

} // namespace chirpscope
