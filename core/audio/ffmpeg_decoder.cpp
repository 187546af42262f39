// Sound from phones and cameras, and all else that libsndfile and libmpg123 do not read.
#include "core/audio/audio_limits.h"
#include "core/audio/decoder.h"
#include "core/audio/ffmpeg_codec.h"
#include "core/audio/movie_index.h"
#include "core/audio/timed_sound.h"
#include "core/base/number_text.h"
#include "core/base/qt/files.h"

#include <QtEndian>

#include <cmath>

namespace chirpscope {
namespace {

QString secondsPhrase(double seconds) {
    return QString::fromStdString(fixedText(seconds, 2)) + " s";
}

class FfmpegDecoder final : public Decoder {
public:
    FfmpegDecoder(const QString& path, const Splice& splice)
        : input_(path, splice), track_(input_.track()), codec_(openTrack(path)),
          converter_(firstFrame(path)), sound_(frame_->sample_rate, frame_->ch_layout.nb_channels),
          firstFrames_(frame_->nb_samples) {
        const AVInputFormat& kind = *input_.format().iformat;
        const AVSampleFormat type = sampleTypeOf(*frame_);
        const int bits = codec_->bits_per_raw_sample;
        const bool fits24Bits = type == AV_SAMPLE_FMT_S32 && bits > 16 && bits <= 24;
        stated = {.path = path,
                  .sampleRate = static_cast<double>(frame_->sample_rate),
                  .channels = frame_->ch_layout.nb_channels,
                  .format = QString(kind.long_name != nullptr ? kind.long_name : kind.name)
                                .section(" (", 0, 0) +
                            ", " + encoding(),
                  .integerBits = type == AV_SAMPLE_FMT_S16 ? 16
                                 : fits24Bits              ? 24
                                                           : 0};
        readTags();
        if (input_.trackCount() > 1) {
            warnings << QString("The file has %1 sound tracks. Only %2 is read.")
                            .arg(input_.trackCount())
                            .arg(input_.trackNumber() == 1
                                     ? QString("the first")
                                     : QString("track %1").arg(input_.trackNumber()));
        }
        findStart();
        queueFrame();
    }

    std::int64_t read(std::span<float> out) override {
        while (!ended_) {
            while (!hasDecodedAll_ && sound_.wantsPacket()) {
                queueNext();
            }
            if (sound_.isEmpty()) {
                noteEnd();
            } else if (const std::int64_t count = sound_.read(out); count > 0) {
                return count;
            }
        }
        return 0;
    }

    bool failed() const override { return failed_; }
    double progress() const override { return input_.file().fractionRead(); }

    std::shared_ptr<const PacketIndex> index(const Task& /*task*/) override {
        // Shorter sound takes a moment to decode whole, and is then quicker to read.
        constexpr std::int64_t fewestSamples = 1 << 24;
        const bool isAac =
            codec_->codec_id == AV_CODEC_ID_AAC && codec_->profile == AV_PROFILE_AAC_LOW;
        if (!input_.isMovie() || (!isAac && codec_->codec_id != AV_CODEC_ID_ALAC) ||
            statedFrames() * stated.channels < fewestSamples) {
            return nullptr;
        }
        auto index = std::make_shared<PacketIndex>(PacketIndex{
            .channels = stated.channels,
            .framesPerPacket = codec_->frame_size > 0 && isAac ? codec_->frame_size : firstFrames_,
            .delay = delay_,
            .frames = statedFrames()});
        // Damage at the very start has been met already, and hides the encoder's delay.
        return !startsDamaged_ && indexMovie(input_, stated.sampleRate, *index) ? index : nullptr;
    }

private:
    QString encoding() const {
        return QString(FFMPEG(avcodec_get_name)(track_.codecpar->codec_id)).toUpper();
    }

    FfmpegPointer<AVCodecContext> openTrack(const QString& path) const {
        auto codec = openCodec(*track_.codecpar, track_.time_base);
        if (!codec) {
            throw fileError(path, "FFmpeg cannot decode its sound (" + encoding() + ").");
        }
        return codec;
    }

    const AVFrame& firstFrame(const QString& path) {
        if (!decodeFrame()) {
            throw fileError(path, "the file has a header but no audio that can be decoded.");
        }
        const int channels = frame_->ch_layout.nb_channels;
        if (channels < 1 || channels > audio_limit::channels || frame_->sample_rate < 1) {
            throw fileError(path, "the file is damaged: its rate or its channels make no sense.");
        }
        return *frame_;
    }

    std::int64_t statedFrames() const {
        return std::llround(std::clamp(input_.trackSeconds() * stated.sampleRate, 0.0, 1e15));
    }

    void readTags() {
        for (const AVDictionary* tags : {input_.format().metadata, track_.metadata}) {
            const AVDictionaryEntry* tag = nullptr;
            while ((tag = FFMPEG(av_dict_get)(tags, "", tag, AV_DICT_IGNORE_SUFFIX)) != nullptr) {
                stated.metadata.push_back({tag->key, tag->value});
            }
        }
    }

    /// Times count from the start of the sound, even if that is damaged, and not of the picture.
    void findStart() {
        startsDamaged_ = damagedAt_.has_value();
        if (input_.isBareStream()) {
            return;
        }
        if (input_.countsFromZero()) {
            sound_.startAt(0);
        } else if (damagedAt_) {
            sound_.startAt(*damagedAt_);
        }
    }

    void sendPacket() {
        missedBytes_ += input_.isBareStream() ? unusedBytes_ : 0;
        const int status = input_.read(*packet_);
        missedBytes_ += input_.takeBytesPassedOver();
        unusedBytes_ = packet_->size;
        if (status < 0) {
            failed_ = status != AVERROR_EOF;
            drained_ = true;
            FFMPEG(avcodec_send_packet)(codec_.get(), nullptr);
            return;
        }
        if (++packetsRead_ == 1) {
            std::size_t size = 0;
            const auto* skip =
                FFMPEG(av_packet_get_side_data)(packet_.get(), AV_PKT_DATA_SKIP_SAMPLES, &size);
            delay_ = size >= 4 ? qFromLittleEndian<quint32>(skip) : 0;
        }
        if (packet_->size > 0 && FFMPEG(avcodec_send_packet)(codec_.get(), packet_.get()) < 0) {
            noteDamage();
        }
    }

    void noteDamage() {
        if (!damagedAt_) {
            damagedAt_ =
                packet_->pts == AV_NOPTS_VALUE ? 0 : std::max(0.0, input_.secondsOf(packet_->pts));
        }
    }

    /// False at the end.
    bool decodeFrame() {
        constexpr int mostErrorsInARow = 1000;
        for (int errors = 0; errors < mostErrorsInARow;) {
            const int status = FFMPEG(avcodec_receive_frame)(codec_.get(), frame_.get());
            if (status >= 0) {
                return true;
            }
            if (status == AVERROR_EOF || (drained_ && status == AVERROR(EAGAIN))) {
                return false;
            }
            if (status == AVERROR(EAGAIN)) {
                sendPacket();
            } else {
                noteDamage();
                ++errors;
            }
        }
        failed_ = true;
        return false;
    }

    void queueNext() {
        if (decodeFrame()) {
            queueFrame();
        } else {
            hasDecodedAll_ = true;
            if (auto rest = converter_.finish(); !rest.empty()) {
                sound_.add({.samples = std::move(rest)});
            }
        }
    }

    void queueFrame() {
        auto samples = converter_.samplesOf(*frame_);
        if (!samples) {
            noteDamage();
            return;
        }
        if (converter_.needsConverting(*frame_) && !std::exchange(hasConverted_, true)) {
            warnings << "The rate or the channels change along the way. All the sound is converted "
                        "to those of its start.";
        }
        const bool hasStamp =
            frame_->best_effort_timestamp != AV_NOPTS_VALUE && !input_.isBareStream();
        // The last packet is filled up with samples that are not the recording's.
        const bool isPadded =
            input_.isMovie() && packetsRead_ == FFMPEG(avformat_index_get_entries_count)(&track_);
        sound_.add({.samples = std::move(*samples),
                    .second = hasStamp
                                  ? std::optional(input_.secondsOf(frame_->best_effort_timestamp))
                                  : std::nullopt,
                    .missedFrames = takeMissedFrames(),
                    .followsDamage = std::exchange(damagedAt_, std::nullopt).has_value(),
                    .paddedFrom = isPadded ? statedFrames() : 0});
    }

    /// Where no stamps tell of a loss, its length follows from its bytes and the rate of bytes so
    /// far.
    std::int64_t takeMissedFrames() {
        const double seconds = static_cast<double>(frame_->nb_samples) / frame_->sample_rate;
        std::int64_t used = unusedBytes_;
        if (isAc3(codec_->codec_id) && codec_->bit_rate > 0) { // its packets take in any junk
            constexpr std::int64_t padding = 2;
            const double bytes = static_cast<double>(codec_->bit_rate) / 8 * seconds;
            used = used <= std::llround(bytes) + padding ? used : std::llround(bytes);
        }
        unusedBytes_ -= used;
        decodedBytes_ += used;
        decodedSeconds_ += seconds;
        const auto missed = static_cast<double>(std::exchange(missedBytes_, 0));
        if (missed == 0 || decodedBytes_ == 0 || seconds == 0) {
            return 0;
        }
        double gap = missed * decodedSeconds_ / static_cast<double>(decodedBytes_);
        if (FFMPEG(av_get_exact_bits_per_sample)(codec_->codec_id) == 0) {
            gap = std::round(gap / seconds) * seconds;
            hasEstimatedLoss_ = hasEstimatedLoss_ || gap > 0;
        }
        return std::llround(std::min(gap, 2 * audio_limit::lostSeconds) * stated.sampleRate);
    }

    void noteEnd() {
        // Clocks in phones and cameras differ by up to about 1 in 10,000.
        constexpr double usualDrift = 1e-3;
        constexpr double noticeableDriftSeconds = 0.1;
        ended_ = true;
        lost = sound_.lost();
        const double seconds = static_cast<double>(sound_.frames()) / stated.sampleRate;
        if (sound_.hasUnplacedLoss()) {
            warnings << unplacedLossWarning;
        } else if (hasEstimatedLoss_) {
            warnings << estimatedLossWarning;
        } else if (sound_.drift() > std::max(noticeableDriftSeconds, usualDrift * seconds)) {
            warnings << "The file's time stamps run " + secondsPhrase(sound_.drift()) +
                            " ahead of its sound by the end, so later times may be too early.";
        }
        if (const double late = input_.secondsLostAtStart(); late > 0) {
            warnings << "The first " + secondsPhrase(late) +
                            " of the length that the header states are not in the file. Times "
                            "count from the first sound that is there.";
        }
        noteShortfall(seconds);
    }

    void noteShortfall(double seconds) {
        const double slack = input_.isMovie() ? std::max(0.05, 2 * firstFrames_ / stated.sampleRate)
                                              : FfmpegInput::lengthSlackSeconds;
        const double reached = seconds + std::max(0.0, sound_.drift()) +
                               static_cast<double>(delay_) / stated.sampleRate;
        const double missing =
            input_.trackSeconds() > 0 ? input_.trackSeconds() - reached : input_.secondsLostAtEnd();
        failed_ = failed_ || damagedAt_.has_value();
        if (missing > slack) {
            const bool stampsHideLoss = input_.isAvi() || input_.isMovie();
            warnings << cutShortWarning + (" It lacks " + secondsPhrase(missing)) +
                            (stampsHideLoss
                                 ? ". If that is lost from the middle, later times are too early."
                                 : ".");
        } else if (input_.trackSeconds() > 0 && missing <= 1 / stated.sampleRate) {
            failed_ = false; // all the sound is there, and what follows it is a tag or the like
        }
    }

    // The constructor decodes the first frame with these, so they come before `converter_`.
    FfmpegInput input_;
    AVStream& track_;
    FfmpegPointer<AVCodecContext> codec_;
    FfmpegPointer<AVPacket> packet_ = ownFfmpeg(FFMPEG(av_packet_alloc)());
    FfmpegPointer<AVFrame> frame_ = ownFfmpeg(FFMPEG(av_frame_alloc)());
    std::int64_t packetsRead_ = 0;
    std::int64_t delay_ = 0;
    /// The stamp, in seconds, of the first damaged packet since the last frame.
    std::optional<double> damagedAt_;
    /// Of the last packet, and of all since the last frame: the bytes that have given no sound.
    std::int64_t unusedBytes_ = 0;
    std::int64_t missedBytes_ = 0;
    bool drained_ = false;
    bool failed_ = false;

    FrameConverter converter_;
    TimedSound sound_;
    int firstFrames_;
    std::int64_t decodedBytes_ = 0;
    double decodedSeconds_ = 0;
    bool startsDamaged_ = false;
    bool hasConverted_ = false;
    bool hasEstimatedLoss_ = false;
    bool hasDecodedAll_ = false;
    bool ended_ = false;
};

} // namespace

std::unique_ptr<Decoder> openWithFfmpeg(const QString& path, const Splice& splice) {
    return std::make_unique<FfmpegDecoder>(path, splice);
}

} // namespace chirpscope
