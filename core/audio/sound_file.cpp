#include "core/audio/sound_file.h"

#include "core/base/qt/files.h"

#include <QRegularExpression>

#include <mutex>

namespace chirpscope {
namespace {

QIODevice& deviceOf(void* userData) {
    return *static_cast<QIODevice*>(userData);
}

/// Going through Qt makes every file name work on every system.
SF_VIRTUAL_IO deviceAccess() {
    SF_VIRTUAL_IO access{};
    access.get_filelen = [](void* device) -> sf_count_t { return deviceOf(device).size(); };
    access.tell = [](void* device) -> sf_count_t { return deviceOf(device).pos(); };
    access.read = [](void* out, sf_count_t bytes, void* device) -> sf_count_t {
        return std::max<qint64>(0, deviceOf(device).read(static_cast<char*>(out), bytes));
    };
    access.write = [](const void* in, sf_count_t bytes, void* device) -> sf_count_t {
        return std::max<qint64>(0, deviceOf(device).write(static_cast<const char*>(in), bytes));
    };
    access.seek = [](sf_count_t offset, int whence, void* device) -> sf_count_t {
        return SplicedFile::seekFrom(deviceOf(device), offset, whence);
    };
    return access;
}

} // namespace

Error notAudioError(const QString& path) {
    return fileError(path, "this is not a WAV, RF64, W64, FLAC, AIFF, Ogg or MP3 recording, nor "
                           "any other that FFmpeg knows.");
}

SoundHandle openSound(QIODevice& device, const QString& path, int mode, SF_INFO& info) {
    // libsndfile keeps the cause of a failed open in one global.
    static std::mutex opening;
    const std::scoped_lock lock(opening);
    SF_VIRTUAL_IO access = deviceAccess();
    SoundHandle handle(sf_open_virtual(&access, mode, &info, &device));
    if (const auto* file = dynamic_cast<const SplicedFile*>(&device)) {
        file->requireNoFailure();
    }
    if (handle) {
        return handle;
    }
    if (mode == SFM_WRITE) {
        throw fileError(path, QString("cannot be written (%1).").arg(sf_strerror(nullptr)));
    }
    if (sf_error(nullptr) == SF_ERR_UNRECOGNISED_FORMAT) {
        throw notAudioError(path);
    }
    throw fileError(path, "the recording is damaged, or its encoding is not supported. " +
                              QString::fromUtf8(sf_strerror(nullptr)));
}

SoundFile::SoundFile(const QString& path, const Splice& splice, const SF_INFO& layout)
    : file_(path, splice), info_(layout), handle_(openSound(file_, path, SFM_READ, info_)) {}

bool SoundFile::isCutShort() const {
    const int type = info_.format & SF_FORMAT_TYPEMASK;
    if (type != SF_FORMAT_AIFF && type != SF_FORMAT_AU && type != SF_FORMAT_CAF) {
        return false;
    }
    // libsndfile shortens the length to fit, and says so only in its log.
    QByteArray log(8192, '\0');
    sf_command(get(), SFC_GET_LOG_INFO, log.data(), static_cast<int>(log.size()));
    static const QRegularExpression mismatch(
        R"((?:SSND|Data Size|data) +: (\d+) \(should be (\d+)\))");
    const auto match = mismatch.match(QString::fromLatin1(log.constData()));
    return match.captured(1).toLongLong() > match.captured(2).toLongLong();
}

} // namespace chirpscope
