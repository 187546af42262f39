#include "core/audio/decoded_copy.h"

#include "core/base/qt/files.h"
#include "core/base/qt/output_file.h"

#include <QDir>

#include <vector>

namespace chirpscope {
namespace {

/// The folder that TMPDIR names, or else the system's place on disk for large temporary files.
QString folderForDecodedCopies() {
#ifdef Q_OS_LINUX
    // Many systems keep /tmp in memory, and Qt takes the working folder if TMPDIR names none.
    const QFileInfo onDisk("/var/tmp");
    if (!QFileInfo(qEnvironmentVariable("TMPDIR")).isDir() && onDisk.isDir() &&
        onDisk.isWritable()) {
        return onDisk.filePath();
    }
#endif
    return QDir::tempPath();
}

} // namespace

Splice DecodedStore::append(Decoder& decoder, const Task& task) {
    const auto require = [&](const QString& failure) {
        if (!failure.isEmpty()) {
            throw fileError(decoder.stated.path, "cannot be decoded, because its copy in " +
                                                     folderForDecodedCopies() +
                                                     " cannot be written (" + failure + ").");
        }
    };
    const std::scoped_lock lock(mutex_);
    if (!file_.isOpen()) {
        file_.setFileTemplate(QDir(folderForDecodedCopies()).filePath("chirpscope-XXXXXX.decoded"));
        QIODevice& device = file_; // QTemporaryFile's own open() takes no mode
        require(device.open(QIODevice::ReadWrite | QIODevice::Unbuffered) ? QString()
                                                                          : file_.errorString());
#ifdef Q_OS_LINUX
        // The file has no name until one is asked for, and so goes even if we are killed.
        const QString byHandle = QString("/proc/self/fd/%1").arg(file_.handle());
        name_ = QFile::exists(byHandle) ? byHandle : file_.fileName();
#else
        name_ = file_.fileName();
#endif
    }
    require(file_.seek(size_) ? QString() : file_.errorString());
    Splice place{.from = size_};
    std::vector<float> block(1 << 16);
    while (const std::int64_t frames = decoder.read(block)) {
        const qint64 bytes = frames * decoder.stated.channels * qint64{sizeof(float)};
        require(tryWriteAll(file_, {reinterpret_cast<const char*>(block.data()), bytes}));
        place.length += bytes;
        task.report(decoder.progress());
    }
    size_ += place.length;
    return place;
}

std::unique_ptr<SoundFile> DecodedCopy::open() const {
    SF_INFO layout{};
    layout.samplerate = 1;
    layout.channels = channels_;
    layout.format = SF_FORMAT_RAW | SF_FORMAT_FLOAT | SF_ENDIAN_CPU;
    return std::make_unique<SoundFile>(store_->name(), place_, layout);
}

} // namespace chirpscope
