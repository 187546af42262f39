#include "core/tables/file_bytes.h"

namespace chirpscope {

QByteArray readAtMost(const QString& path, qint64 limit, const QString& kind) {
    QFile file(path);
    openForReading(file);
    const qint64 size = file.isSequential() ? 0 : file.size();
    QByteArray bytes = size <= limit ? file.read(size) : QByteArray();
    // A pipe, or a file that is still growing, has no size to go by.
    for (bool more = size <= limit; more && bytes.size() <= limit;) {
        const QByteArray piece = file.read(1 << 16);
        bytes += piece;
        more = !piece.isEmpty();
    }
    if (size > limit || bytes.size() > limit) {
        throw fileError(path, QString("%1 may be at most %2 MB.").arg(kind).arg(limit >> 20));
    }
    if (file.error() != QFile::NoError) {
        throw fileError(path, "cannot be read (" + file.errorString() + ").");
    }
    return bytes;
}

} // namespace chirpscope
