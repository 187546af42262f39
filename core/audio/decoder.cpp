#include "core/audio/decoder.h"

#include "core/audio/audio_limits.h"
#include "core/audio/ffmpeg_library.h"
#include "core/audio/mpeg_frames.h"
#include "core/audio/ogg_runs.h"
#include "core/audio/sound_file.h"
#include "core/base/qt/files.h"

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
        if (container.usedBits > 0) {
            stated.integerBits = container.usedBits;
            stated.format += QString(" (%1 used)").arg(container.usedBits);
        }
    }

    std::int64_t read(std::span<float> out) override {
        const sf_count_t frames =
            sf_readf_float(file_.get(), out.data(), std::ssize(out) / stated.channels);
        file_.requireNoFailure();
        failed_ = failed_ || file_.metDamage();
        return frames;
    }

    bool isOgg() const { return (file_.info().format & SF_FORMAT_TYPEMASK) == SF_FORMAT_OGG; }
    bool failed() const override { return failed_; }
    double progress() const override { return file_.fractionRead(); }

    std::int64_t countFrames() override {
        return stated.frames > 0 ? stated.frames : Decoder::countFrames();
    }

private:
    SoundFile file_;
    bool failed_ = false;
};

/// libsndfile passes over damaged pages in silence, and all that follows comes early. So each whole
/// run of pages is decoded by itself, and put where its last page says that it ends.
class OggDecoder final : public Decoder {
public:
    OggDecoder(const Container& container, std::unique_ptr<Decoder> whole)
        : splice_(container.splice), current_(std::move(whole)) {
        stated = current_->stated;
        warnings = current_->warnings;
    }

    std::int64_t read(std::span<float> out) override {
        if (!std::exchange(hasLooked_, true)) {
            findRuns();
        }
        do {
            if (const auto count =
                    std::min<std::int64_t>(silence_, std::ssize(out) / stated.channels);
                count > 0) {
                std::ranges::fill(out, 0.0F);
                silence_ -= count;
                return count;
            }
            if (const std::int64_t count = current_ ? current_->read(out) : 0; count > 0) {
                made_ += count;
                return count;
            }
        } while (startNextRun());
        return 0;
    }

    bool failed() const override { return !current_ || current_->failed(); }
    double progress() const override {
        const double within = current_ ? current_->progress() : 0;
        return runs_.empty()
                   ? within
                   : (static_cast<double>(next_) - 1 + within) / static_cast<double>(runs_.size());
    }
    std::int64_t countFrames() override {
        return stated.frames > 0 ? stated.frames : Decoder::countFrames();
    }

private:
    void findRuns() {
        runs_ = findOggRuns(stated.path, splice_, static_cast<int>(stated.sampleRate));
        const bool isWhole =
            runs_.size() == 1 &&
            runs_.front().splice.from == splice_.from + runs_.front().splice.header.size();
        if (isWhole || runs_.empty()) {
            runs_.clear();
        } else {
            current_.reset();
        }
    }

    /// Null if too little of the run is left to decode.
    std::unique_ptr<Decoder> openRun(const OggRun& run) const {
        try {
            return std::make_unique<SoundDecoder>(stated.path, Container{.splice = run.splice});
        } catch (const ReadFailure&) {
            throw;
        } catch (const Error&) {
            return nullptr;
        }
    }

    bool startNextRun() {
        if (next_ == runs_.size()) {
            return false;
        }
        const OggRun& run = runs_[next_++];
        const auto trial = openRun(run);
        if (!trial || trial->stated.channels != stated.channels) {
            current_.reset();
            return true;
        }
        const std::int64_t start = run.end - trial->Decoder::countFrames();
        // A stream that was cut from a longer one does not count from zero.
        if (next_ == 1 && run.splice.from == splice_.from + run.splice.header.size()) {
            origin_ = start;
        }
        const std::int64_t gap = start - origin_ - made_;
        if (static_cast<double>(filled_ + gap) > audio_limit::lostSeconds * stated.sampleRate) {
            warnings << unplacedLossWarning;
        } else if (gap > 0) {
            lost.push_back({made_, made_ + gap});
            silence_ = gap;
            filled_ += gap;
            made_ += gap;
        }
        current_ = openRun(run);
        return true;
    }

    Splice splice_;
    std::unique_ptr<Decoder> current_;
    bool hasLooked_ = false;
    /// Empty if nothing is damaged.
    std::vector<OggRun> runs_;
    std::size_t next_ = 0;
    std::int64_t origin_ = 0;
    std::int64_t made_ = 0;
    std::int64_t silence_ = 0;
    std::int64_t filled_ = 0;
};

using MpegHandle = std::unique_ptr<mpg123_handle, decltype(&mpg123_delete)>;

class MpegPacketDecoder final : public PacketDecoder {
public:
    MpegPacketDecoder(int sampleRate, int channels)
        : handle_(mpg123_new(nullptr, nullptr), &mpg123_delete) {
        mpg123_param(
            handle_.get(), MPG123_FLAGS,
            MPG123_QUIET | MPG123_FORCE_FLOAT | MPG123_NO_READAHEAD | MPG123_IGNORE_INFOFRAME, 0);
        mpg123_format_none(handle_.get());
        mpg123_format(handle_.get(), sampleRate, channels, MPG123_ENC_FLOAT_32);
    }

    void restart() override { mpg123_open_feed(handle_.get()); }

    bool decode(QByteArrayView packet, std::span<float> out) override {
        mpg123_feed(handle_.get(), reinterpret_cast<const uchar*>(packet.data()), packet.size());
        std::size_t bytes = 0;
        if (mpg123_read(handle_.get(), out.data(), out.size_bytes(), &bytes) == MPG123_NEW_FORMAT) {
            mpg123_read(handle_.get(), out.data(), out.size_bytes(), &bytes);
        }
        return true;
    }

private:
    MpegHandle handle_;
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
        const bool isOpen = mpg123_open_handle(mpeg, &file_) == MPG123_OK &&
                            mpg123_getformat(mpeg, &rate, &channels, &encoding) == MPG123_OK;
        file_.requireNoFailure();
        if (!isOpen || encoding != MPG123_ENC_FLOAT_32 || mpg123_info(mpeg, &frame) != MPG123_OK) {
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
        file_.requireNoFailure();
        return static_cast<std::int64_t>(bytes / sizeof(float)) / stated.channels;
    }

    bool failed() const override { return !isRunning() && status_ != MPG123_DONE; }
    double progress() const override { return file_.fractionRead(); }

    std::int64_t countFrames() override {
        mpg123_scan(handle_.get());
        file_.requireNoFailure();
        return mpg123_length(handle_.get());
    }

    std::shared_ptr<const PacketIndex> index(const Task& task) override {
        const qint64 position = file_.pos();
        auto found = findMpegFrames(file_, task);
        file_.seek(position);
        if (!found || found->sampleRate != stated.sampleRate) {
            return nullptr;
        }
        if (found->isCutShort) {
            warnings << cutShortWarning;
        }
        lost = std::move(found->lost);
        if (!lost.empty() && found->isLossEstimated) {
            warnings << estimatedLossWarning;
        }
        found->index.channels = stated.channels;
        found->index.makeDecoder = [rate = found->sampleRate, channels = stated.channels] {
            return std::make_unique<MpegPacketDecoder>(rate, channels);
        };
        return std::make_shared<PacketIndex>(std::move(found->index));
    }

private:
    bool isRunning() const { return status_ == MPG123_OK || status_ == MPG123_NEW_FORMAT; }

    SplicedFile file_;
    MpegHandle handle_;
    int status_ = MPG123_OK;
};

std::unique_ptr<Decoder> openWithoutFfmpeg(const QString& path, const Container& container) {
    if (container.reader == Container::Reader::Mpg123) {
        return std::make_unique<MpegDecoder>(path, container);
    }
    auto decoder = std::make_unique<SoundDecoder>(path, container);
    if (decoder->isOgg()) {
        decoder->warnings << channelOrderWarnings(path, container.splice);
        return std::make_unique<OggDecoder>(container, std::move(decoder));
    }
    if (container.flacBits > 0 && !decoder->canSeek && loadFfmpeg()) {
        // libsndfile would stop at the first damage.
        auto forgiving = openWithFfmpeg(path, container.splice);
        forgiving->stated.format = decoder->stated.format;
        forgiving->stated.integerBits = decoder->stated.integerBits;
        forgiving->stated.metadata = decoder->stated.metadata;
        return forgiving;
    }
    return decoder;
}

/// For the depths that libsndfile refuses.
std::unique_ptr<Decoder> openUnusualFlac(const QString& path, const Container& container) {
    const QString depth = QString("this FLAC has %1 bits per sample").arg(container.flacBits);
    if (!loadFfmpeg()) {
        throw fileError(path, depth + ", which needs FFmpeg. " + howToInstallFfmpeg());
    }
    constexpr int firstWith32Bits = 60; // the libavcodec of FFmpeg 6
    if (container.flacBits > 24 && LIBAVCODEC_VERSION_MAJOR < firstWith32Bits) {
        throw fileError(path, depth + ", and at most 24 can be read. Convert it to WAV with the "
                                      "program flac: flac --decode FILE");
    }
    auto decoder = openWithFfmpeg(path, container.splice);
    decoder->stated.format = QString("FLAC, Signed %1 bit PCM").arg(container.flacBits);
    return decoder;
}

} // namespace

std::unique_ptr<Decoder> Decoder::open(const QString& path, const Container& container) {
    if (container.flacBits > 0 && container.reader == Container::Reader::Ffmpeg) {
        return openUnusualFlac(path, container);
    }
    if (container.reader != Container::Reader::Ffmpeg) {
        try {
            return openWithoutFfmpeg(path, container);
        } catch (const ReadFailure&) {
            throw;
        } catch (const Error&) {
            if (!container.fallback) {
                throw;
            }
        }
    }
    return openWithFfmpeg(path, container.fallback.value_or(container.splice));
}

std::int64_t Decoder::countFrames() {
    std::vector<float> block(1 << 16);
    std::int64_t count = 0;
    while (const std::int64_t frames = read(block)) {
        count += frames;
    }
    return count;
}

} // namespace chirpscope
