#pragma once

#include "core/base/error.h"

#include <QFile>

namespace chirpscope {

/// A header from memory, followed by a stretch of a file: how a file is repaired without being
/// touched.
struct Splice {
    QByteArray header{};
    qint64 from = 0;
    qint64 length = 0;
};

/// The system could not read a file. No other way of reading it is worth trying.
class ReadFailure : public Error {
public:
    using Error::Error;
};

/// A Splice as a read-only device. One thread uses it at a time.
class SplicedFile final : public QIODevice {
public:
    /// Throws Error naming the file and the cause.
    SplicedFile(const QString& path, Splice splice);

    qint64 size() const override { return splice_.header.size() + splice_.length; }
    double fractionRead() const { return static_cast<double>(pos()) / static_cast<double>(size()); }
    /// Throws ReadFailure if any read has failed. Libraries take that for the end of the file.
    void requireNoFailure() const;
    /// For a C library: `whence` is fseek's. Returns the new position, or -1.
    static qint64 seekFrom(QIODevice& device, qint64 offset, int whence);

protected:
    qint64 readData(char* out, qint64 count) override;
    qint64 writeData(const char* /*in*/, qint64 /*count*/) override { return -1; }

private:
    QFile file_;
    Splice splice_;
    QString failure_;
};

/// Up to `count` bytes from `position` on. Throws ReadFailure for a SplicedFile that fails.
QByteArray bytesAt(QIODevice& device, qint64 position, qint64 count);

} // namespace chirpscope
