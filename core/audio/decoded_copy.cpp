#include "core/audio/decoded_copy.h"

#include "core/base/number_text.h"
#include "core/files/files.h"

#include <QDir>

#include <mpg123.h>

#include <vector>

namespace chirpscope {
namespace {

constexpr std::size_t blockSamples = 1 << 16;

bool isMpeg(const SF_INFO& info) {
    return (info.format & SF_FORMAT_TYPEMASK) == SF_FORMAT_MPEG;
}

} // namespace

bool DecodedCopy::isNeededFor(const SF_INFO& info) {
    const bool lengthUnknown = info.frames == SF_COUNT_MAX;
    return isMpeg(info) || (info.format & SF_FORMAT_TYPEMASK) == SF_FORMAT_OGG ||
           info.seekable == 0 || lengthUnknown;
}

DecodedCopy::DecodedCopy(const QString& path, const SoundFile& source, QStringList& warnings,
                         const Task& task)
    : file_(QDir::temp().filePath("chirpscope-XXXXXX.decoded")), layout_(source.info()) {
    if (!file_.open()) {
        throw fileError(path, "cannot be decoded, because no temporary file can be made in " +
                                  QDir::tempPath() + " (" + file_.errorString() + ").");
    }
    layout_.format = SF_FORMAT_RAW | SF_FORMAT_FLOAT | SF_ENDIAN_CPU;
    layout_.frames = 0;
    if (!(isMpeg(source.info()) ? decodeMpeg(path, task) : decodeOther(path, source, task))) {
        const double seconds = static_cast<double>(layout_.frames) / layout_.samplerate;
        warnings << "The stream is damaged after " +
                        QString::fromStdString(durationText(seconds, 5)) +
                        "; only the part before that is used.";
    }
}

QString DecodedCopy::fileName() const {
    // On Linux the file has no name until one is asked for, and so goes even if we are killed.
    const QString byHandle = QString("/proc/self/fd/%1").arg(file_.handle());
    return QFile::exists(byHandle) ? byHandle : file_.fileName();
}

/// libsndfile stops at its own estimate of an MP3's length, which can be a fraction of the truth.
bool DecodedCopy::decodeMpeg(const QString& path, const Task& task) {
    QFile source(path);
    openForReading(source);
    const std::unique_ptr<mpg123_handle, decltype(&mpg123_delete)> owner(
        mpg123_new(nullptr, nullptr), &mpg123_delete);
    mpg123_handle* decoder = owner.get();
    mpg123_param(decoder, MPG123_ADD_FLAGS, MPG123_QUIET | MPG123_GAPLESS, 0);
    mpg123_format_none(decoder);
    mpg123_format(decoder, layout_.samplerate, layout_.channels == 1 ? MPG123_MONO : MPG123_STEREO,
                  MPG123_ENC_FLOAT_32);
    if (mpg123_open_fd(decoder, source.handle()) != MPG123_OK) {
        throw fileError(path, QString("cannot be decoded (%1).").arg(mpg123_strerror(decoder)));
    }
    std::vector<float> block(blockSamples);
    int status = MPG123_OK;
    while (status == MPG123_OK || status == MPG123_NEW_FORMAT) {
        task.report(static_cast<double>(mpg123_tell_stream(decoder)) /
                    static_cast<double>(source.size()));
        std::size_t bytes = 0;
        status = mpg123_read(decoder, block.data(), block.size() * sizeof(float), &bytes);
        append(path, block.data(), static_cast<qint64>(bytes / sizeof(float)) / layout_.channels);
    }
    return status == MPG123_DONE;
}

bool DecodedCopy::decodeOther(const QString& path, const SoundFile& source, const Task& task) {
    std::vector<float> block(blockSamples);
    const sf_count_t blockFrames = std::ssize(block) / layout_.channels;
    for (sf_count_t frames = 1; frames > 0;) {
        task.report(static_cast<double>(layout_.frames) /
                    static_cast<double>(std::max(source.info().frames, layout_.frames + 1)));
        frames = sf_readf_float(source.get(), block.data(), blockFrames);
        append(path, block.data(), frames);
    }
    return sf_error(source.get()) == SF_ERR_NO_ERROR;
}

void DecodedCopy::append(const QString& path, const float* samples, qint64 frames) {
    const qint64 bytes = frames * layout_.channels * static_cast<qint64>(sizeof(float));
    if (file_.write(reinterpret_cast<const char*>(samples), bytes) != bytes || !file_.flush()) {
        throw fileError(path, "cannot be decoded, because its copy in " + QDir::tempPath() +
                                  " cannot be written (" + file_.errorString() + ").");
    }
    layout_.frames += frames;
}

} // namespace chirpscope
