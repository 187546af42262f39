#include "core/audio/decoder.h"

#include "core/audio/sound_file.h"

#include <mpg123.h>

#include <vector>

namespace chirpscope {
namespace {

QString formatPartName(int part) {
    SF_FORMAT_INFO info{.format = part, .name = "", .extension = ""};
    sf_command(nullptr, SFC_GET_FORMAT_INFO, &info, sizeof info);
    return QString::fromUtf8(info.name).section(" (", 0, 0);
}

int integerBitsOf(int encoding) {
    switch (encoding) {
    case SF_FORMAT_PCM_S8:
    case SF_FORMAT_PCM_U8:
        return 8;
    case SF_FORMAT_PCM_16:
        return 16;
    case SF_FORMAT_PCM_24:
        return 24;
    case SF_FORMAT_PCM_32:
        return 32;
    default:
        return 0;
    }
}

class SoundDecoder final : public Decoder {
public:
    SoundDecoder(const QString& path, const Container& container) : file_(path, container.splice) {
        const SF_INFO& header = file_.info();
        const int type = header.format & SF_FORMAT_TYPEMASK;
        const int encoding = header.format & SF_FORMAT_SUBMASK;
        const bool lengthKnown = header.frames != SF_COUNT_MAX;
        stated = {.path = path,
                  .sampleRate = static_cast<double>(header.samplerate),
                  .channels = header.channels,
                  .frames = lengthKnown ? header.frames : 0,
                  .format = (container.kind.isEmpty() ? formatPartName(type) : container.kind) +
                            ", " + formatPartName(encoding),
                  .integerBits = integerBitsOf(encoding)};
        holdsFloats = encoding == SF_FORMAT_FLOAT || encoding == SF_FORMAT_DOUBLE;
        canSeek = lengthKnown && header.seekable != 0 && type != SF_FORMAT_OGG;
        for (const auto& [tag, key] : {std::pair{SF_STR_TITLE, "Title"},
                                       {SF_STR_ARTIST, "Artist"},
                                       {SF_STR_COMMENT, "Comment"},
                                       {SF_STR_DATE, "Date"},
                                       {SF_STR_COPYRIGHT, "Copyright"},
                                       {SF_STR_SOFTWARE, "Software"}}) {
            stated.metadata.push_back({key, sf_get_string(file_.get(), tag)});
        }
        if (file_.isCutShort()) {
            warnings << cutShortWarning;
        }
    }

    std::int64_t read(std::span<float> out) override {
        const sf_count_t frames =
            sf_readf_float(file_.get(), out.data(), std::ssize(out) / stated.channels);

        failed_ = failed_ || sf_error(file_.get()) != SF_ERR_NO_ERROR;
        return frames;
    }

    bool failed() const override { return failed_; }
    double progress() const override { return file_.fractionRead(); }

    std::int64_t countFrames() override {
        if (stated.frames > 0) {
            return stated.frames;
        }
        std::vector<float> block(1 << 16);
        std::int64_t count = 0;
        while (const std::int64_t frames = read(block)) {
            count += frames;
        }
        return count;
    }

private:
    SoundFile file_;

    bool failed_ = false;
};

/// libsndfile stops at its own estimate of an MP3's length, which can be a fraction of the truth.
class MpegDecoder final : public Decoder {
public:
    MpegDecoder(const QString& path, const Container& container)
        : file_(path, container.splice), handle_(mpg123_new(nullptr, nullptr), &mpg123_delete) {
        mpg123_handle* mpeg = handle_.get();
        mpg123_param(mpeg, MPG123_ADD_FLAGS, MPG123_QUIET | MPG123_GAPLESS | MPG123_FORCE_FLOAT, 0);
        mpg123_replace_reader_handle(
            mpeg,
            [](void* file, void* out, std::size_t bytes) -> mpg123_ssize_t {
                return static_cast<SplicedFile*>(file)->read(static_cast<char*>(out),
                                                             static_cast<qint64>(bytes));
            },
            [](void* file, off_t offset, int whence) -> off_t {
                return SplicedFile::seekFrom(*static_cast<SplicedFile*>(file), offset, whence);
            },
            nullptr);
        long rate = 0;
        int channels = 0;
        int encoding = 0;
        mpg123_frameinfo frame{};
        if (mpg123_open_handle(mpeg, &file_) != MPG123_OK ||
            mpg123_getformat(mpeg, &rate, &channels, &encoding) != MPG123_OK ||
            encoding != MPG123_ENC_FLOAT_32 || mpg123_info(mpeg, &frame) != MPG123_OK) {
            throw notAudioError(path);
        }
        mpg123_format_none(mpeg); // so that a stream which changes its format is converted
        mpg123_format(mpeg, rate, channels, encoding);
        // Without the encoder's own note, which also holds its delay, a length is only a guess.
        long delay = -1;
        mpg123_getstate(mpeg, MPG123_ENC_DELAY, &delay, nullptr);
        stated = {.path = path,
                  .sampleRate = static_cast<double>(rate),
                  .channels = channels,
                  .frames = delay < 0 ? 0 : mpg123_length(mpeg),
                  .format = "MPEG-1/2 Audio, MPEG Layer " + QString(frame.layer, 'I')};
    }

    std::int64_t read(std::span<float> out) override {
        std::size_t bytes = 0;
        while (bytes == 0 && isRunning()) {
            status_ = mpg123_read(handle_.get(), out.data(), out.size_bytes(), &bytes);
        }
        return static_cast<std::int64_t>(bytes / sizeof(float)) / stated.channels;
    }

    bool failed() const override { return !isRunning() && status_ != MPG123_DONE; }
    double progress() const override { return file_.fractionRead(); }

    std::int64_t countFrames() override {
        mpg123_scan(handle_.get());
        return mpg123_length(handle_.get());
    }

private:
    bool isRunning() const { return status_ == MPG123_OK || status_ == MPG123_NEW_FORMAT; }

    SplicedFile file_;
    std::unique_ptr<mpg123_handle, decltype(&mpg123_delete)> handle_;
    int status_ = MPG123_OK;
};

} // namespace

std::unique_ptr<Decoder> Decoder::open(const QString& path, const Container& container) {
    if (container.isMpeg) {
        return std::make_unique<MpegDecoder>(path, container);
    }
    return std::make_unique<SoundDecoder>(path, container);
}

} // namespace chirpscope
