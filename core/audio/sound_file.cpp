#include "core/audio/sound_file.h"

#include "core/files/files.h"

#include <QRegularExpression>

#include <mutex>

namespace chirpscope {
namespace {

QFileDevice& fileOf(void* userData) {
    return *static_cast<QFileDevice*>(userData);
}

/// Going through QFile makes every file name work on every system.
SF_VIRTUAL_IO deviceAccess() {
    SF_VIRTUAL_IO access{};
    access.get_filelen = [](void* file) -> sf_count_t { return fileOf(file).size(); };
    access.tell = [](void* file) -> sf_count_t { return fileOf(file).pos(); };
    access.read = [](void* out, sf_count_t bytes, void* file) -> sf_count_t {
        return std::max<qint64>(0, fileOf(file).read(static_cast<char*>(out), bytes));
    };
    access.write = [](const void* in, sf_count_t bytes, void* file) -> sf_count_t {
        return std::max<qint64>(0, fileOf(file).write(static_cast<const char*>(in), bytes));
    };
    access.seek = [](sf_count_t offset, int whence, void* userData) -> sf_count_t {
        QFileDevice& file = fileOf(userData);
        offset += whence == SEEK_CUR ? file.pos() : whence == SEEK_END ? file.size() : 0;
        return offset >= 0 && file.seek(offset) ? offset : -1;
    };
    return access;
}

} // namespace

bool SoundFile::isCutShort() const {
    // libsndfile shortens the length to fit, and says so only in its log.
    QByteArray log(8192, '\0');
    sf_command(get(), SFC_GET_LOG_INFO, log.data(), static_cast<int>(log.size()));
    if (!log.contains("should be")) {
        return false;
    }
    static const QRegularExpression mismatch(R"((?:data|SSND) : (\d+) \(should be (\d+)\))");
    const auto match = mismatch.match(QString::fromLatin1(log.constData()));
    return match.captured(1).toLongLong() > match.captured(2).toLongLong();
}

SoundFile::SoundFile(const QString& path) : SoundFile(path, SF_INFO{}) {}

SoundFile::SoundFile(const QString& path, const SF_INFO& layout) : file_(path), info_(layout) {
    openForReading(file_, QIODevice::Unbuffered);
    if (file_.size() == 0) {
        throw fileError(path, "the file is empty.");
    }
    handle_ = openSound(file_, SFM_READ, info_);
}

SoundHandle openSound(QFileDevice& file, int mode, SF_INFO& info) {
    // libsndfile keeps the cause of a failed open in one global.
    static std::mutex opening;
    const std::scoped_lock lock(opening);
    SF_VIRTUAL_IO access = deviceAccess();
    if (SNDFILE* handle = sf_open_virtual(&access, mode, &info, &file)) {
        return SoundHandle(handle);
    }
    const QString path = file.fileName();
    if (mode == SFM_WRITE) {
        throw fileError(path, QString("cannot be written (%1).").arg(sf_strerror(nullptr)));
    }
    if (sf_error(nullptr) == SF_ERR_UNRECOGNISED_FORMAT) {
        throw fileError(path, "this is not a WAV, RF64, W64, FLAC, AIFF, Ogg or MP3 recording.");
    }
    throw fileError(path, "the recording is damaged, or its encoding is not supported. " +
                              QString::fromUtf8(sf_strerror(nullptr)));
}

} // namespace chirpscope
