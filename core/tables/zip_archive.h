#pragma once

#include <QBuffer>

namespace chirpscope {

/// A zip file in memory, whose parts are unpacked as they are read.
class ZipArchive {
public:
    /// Throws Error, with no file name, if the archive is damaged.
    explicit ZipArchive(const QByteArray& bytes);
    ~ZipArchive();
    ZipArchive(const ZipArchive&) = delete;
    ZipArchive& operator=(const ZipArchive&) = delete;

    /// Starts on the part `name`, and says whether there is one. Throws Error if it is damaged or
    /// would unpack to more than a table may, unless it is one of our own.
    bool open(const QString& name, bool isForeign = true);
    /// The next bytes of the open part: none at its end, and -1 if it is damaged.
    qint64 read(char* data, qint64 size);
    /// How much of the open part has been read, from 0 to 1.
    double progress() const;
    /// Throws Error if a part that was read to its end is not what was packed.
    void verify();

private:
    QBuffer buffer_;
    void* zip_ = nullptr;
    qint64 partBytes_ = 0;
    qint64 bytesRead_ = 0;
};

} // namespace chirpscope
