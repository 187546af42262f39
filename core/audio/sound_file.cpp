#include "core/audio/sound_file.h"

#include "core/files/files.h"

#include <QRegularExpression>

#include <mutex>

namespace chirpscope {
namespace {

QFile& fileOf(void* userData) {
    return *static_cast<QFile*>(userData);
}

/// Going through QFile makes every file name work on every system, and leaves no way to write.
SF_VIRTUAL_IO readOnlyAccess() {
    SF_VIRTUAL_IO access{};
    access.get_filelen = [](void* file) -> sf_count_t { return fileOf(file).size(); };
    access.tell = [](void* file) -> sf_count_t { return fileOf(file).pos(); };
    access.read = [](void* out, sf_count_t bytes, void* file) -> sf_count_t {
        return std::max<qint64>(0, fileOf(file).read(static_cast<char*>(out), bytes));
    };
    access.seek = [](sf_count_t offset, int whence, void* userData) -> sf_count_t {
        QFile& file = fileOf(userData);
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
    // libsndfile keeps the cause of a failed open in one global.
    static std::mutex opening;
    const std::scoped_lock lock(opening);
    SF_VIRTUAL_IO access = readOnlyAccess();
    handle_.reset(sf_open_virtual(&access, SFM_READ, &info_, &file_));
    if (handle_) {
        return;
    }
    if (sf_error(nullptr) == SF_ERR_UNRECOGNISED_FORMAT) {
        throw fileError(path, "this is not a WAV, RF64, W64, FLAC, AIFF, Ogg or MP3 recording.");
    }
    throw fileError(path, "the recording is damaged, or its encoding is not supported. " +
                              QString::fromUtf8(sf_strerror(nullptr)));
}

} // namespace chirpscope
