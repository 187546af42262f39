// Sound from phones and cameras, and all else that libsndfile and libmpg123 do not read.
#include "core/audio/audio_limits.h"
#include "core/audio/decoder.h"
#include "core/audio/ffmpeg_input.h"
#include "core/audio/packet_reader.h"
#include "core/base/qt/files.h"

#include <QtEndian>

#include <cmath>

namespace chirpscope {
namespace {

/// Null if FFmpeg cannot decode this.
FfmpegPointer<AVCodecContext> openCodec(const AVCodecParameters& parameters, AVRational timeBase) {
    const AVCodec* kind = FFMPEG(avcodec_find_decoder)(parameters.codec_id);
    auto codec = ownFfmpeg(FFMPEG(avcodec_alloc_context3)(kind));
    codec->pkt_timebase = timeBase;
    if (kind == nullptr || FFMPEG(avcodec_parameters_to_context)(codec.get(), &parameters) < 0 ||
        FFMPEG(avcodec_open2)(codec.get(), kind, nullptr) < 0) {
        codec.reset();
    }
    return codec;
}

template <typename Stored>
void interleave(const AVFrame& frame, double zero, double fullScale, std::span<float> out) {
    const std::size_t channels = frame.ch_layout.nb_channels;
    const bool isPlanar = FFMPEG(av_sample_fmt_is_planar)(AVSampleFormat(frame.format)) != 0;
    const std::size_t count = std::min<std::size_t>(frame.nb_samples, out.size() / channels);
    const std::size_t stride = isPlanar ? 1 : channels;
    const double scale = 1 / fullScale;
    for (std::size_t channel = 0; channel < channels; ++channel) {
        const auto* in =
            reinterpret_cast<const Stored*>(frame.extended_data[isPlanar ? channel : 0]) +
            (isPlanar ? 0 : channel);
        for (std::size_t i = 0; i < count; ++i) {
            out[i * channels + channel] =
                static_cast<float>((static_cast<double>(in[i * stride]) - zero) * scale);
        }
    }
}

AVSampleFormat sampleTypeOf(const AVFrame& frame) {
    return FFMPEG(av_get_packed_sample_fmt)(AVSampleFormat(frame.format));
}

/// As many of the frames as `out` has room for.
void copySamples(const AVFrame& frame, std::span<float> out) {
    switch (sampleTypeOf(frame)) {
    case AV_SAMPLE_FMT_U8:
        return interleave<std::uint8_t>(frame, 128, 128, out);
    case AV_SAMPLE_FMT_S16:
        return interleave<std::int16_t>(frame, 0, 0x1p15, out);
    case AV_SAMPLE_FMT_S32:
        return interleave<std::int32_t>(frame, 0, 0x1p31, out);
    case AV_SAMPLE_FMT_S64:
        return interleave<std::int64_t>(frame, 0, 0x1p63, out);
    case AV_SAMPLE_FMT_DBL:
        return interleave<double>(frame, 0, 1, out);
    default:
        return interleave<float>(frame, 0, 1, out);
    }
}

class FfmpegPacketDecoder final : public PacketDecoder {
public:
    FfmpegPacketDecoder(std::shared_ptr<AVCodecParameters> parameters, int channels)
        : parameters_(std::move(parameters)), channels_(channels) {}

    /// A flush would not do: AAC's generator of noise runs on through it.
    void restart() override { codec_ = ownFfmpeg(openCodec(*parameters_, {0, 1}).release()); }

    void decode(QByteArrayView bytes, std::span<float> out) override {
        FFMPEG(av_packet_unref)(packet_.get());
        if (FFMPEG(av_new_packet)(packet_.get(), static_cast<int>(bytes.size())) < 0) {
            throw std::bad_alloc();
        }
        std::ranges::copy(bytes, packet_->data);
        FFMPEG(avcodec_send_packet)(codec_.get(), packet_.get());
        while (FFMPEG(avcodec_receive_frame)(codec_.get(), frame_.get()) >= 0) {
            if (frame_->ch_layout.nb_channels == channels_) {
                copySamples(*frame_, out);
            }
        }
    }

private:
    std::shared_ptr<AVCodecParameters> parameters_;
    int channels_;
    FfmpegPointer<AVCodecContext> codec_;
    FfmpegPointer<AVPacket> packet_ = ownFfmpeg(FFMPEG(av_packet_alloc)());
    FfmpegPointer<AVFrame> frame_ = ownFfmpeg(FFMPEG(av_frame_alloc)());
};

class FfmpegDecoder final : public Decoder {
public:
    FfmpegDecoder(const QString& path, const Splice& splice)
        : input_(path, splice), track_(input_.track()),
          codec_(openCodec(*track_.codecpar, track_.time_base)) {
        const QString encoding =
            QString(FFMPEG(avcodec_get_name)(track_.codecpar->codec_id)).toUpper();
        if (!codec_) {
            throw fileError(path, "FFmpeg cannot decode its sound (" + encoding + ").");
        }
        if (!decodeFrame()) {
            throw fileError(path, "the file has a header but no audio that can be decoded.");
        }
        const int channels = frame_->ch_layout.nb_channels;
        if (channels < 1 || channels > audio_limit::channels || frame_->sample_rate < 1) {
            throw fileError(path, "the file is damaged: its rate or its channels make no sense.");
        }
        const AVInputFormat& kind = *input_.format().iformat;
        const AVSampleFormat type = sampleTypeOf(*frame_);
        const bool has24Bits = type == AV_SAMPLE_FMT_S32 && codec_->bits_per_raw_sample == 24;
        stated = {.path = path,
                  .sampleRate = static_cast<double>(frame_->sample_rate),
                  .channels = channels,
                  .format = QString(kind.long_name != nullptr ? kind.long_name : kind.name)
                                .section(" (", 0, 0) +
                            ", " + encoding,
                  .integerBits = type == AV_SAMPLE_FMT_S16 ? 16
                                 : has24Bits               ? 24
                                                           : 0};
        readTags();
        if (input_.trackCount() > 1) {
            warnings << QString("The file has %1 sound tracks. Only the first is read.")
                            .arg(input_.trackCount());
        }
        if (track_.start_time != AV_NOPTS_VALUE && track_.start_time > 0 && isMovie()) {
            damagedAt_.reset(); // times count from the start of the sound, not of the picture
        }
        expected_ = damagedAt_;
        takeFrame();
    }

    std::int64_t read(std::span<float> out) override {
        while (silence_ == 0 && taken_ == samples_.size()) {
            if (ended_ || !decodeFrame()) {
                noteEnd();
                return 0;
            }
            takeFrame();
        }
        const std::int64_t room = std::ssize(out) / stated.channels;
        if (silence_ > 0) {
            const std::int64_t count = std::min(room, silence_);
            std::ranges::fill(out, 0.0F);
            silence_ -= count;
            return count;
        }
        const std::size_t count =
            std::min<std::size_t>(room * stated.channels, samples_.size() - taken_);
        std::ranges::copy(std::span(samples_).subspan(taken_, count), out.begin());
        taken_ += count;
        return static_cast<std::int64_t>(count) / stated.channels;
    }

    bool failed() const override { return failed_; }
    double progress() const override { return input_.file().fractionRead(); }

    std::shared_ptr<const PacketIndex> index(const Task& /*task*/) override {
        // Shorter sound takes a moment to decode whole, and is then quicker to read.
        constexpr std::int64_t fewestSamples = 1 << 24;
        const bool isAac =
            codec_->codec_id == AV_CODEC_ID_AAC && codec_->profile == AV_PROFILE_AAC_LOW;
        const int each = codec_->frame_size > 0 && isAac ? codec_->frame_size : firstFrames_;
        if (!isMovie() || (!isAac && codec_->codec_id != AV_CODEC_ID_ALAC) ||
            statedFrames() * stated.channels < fewestSamples) {
            return nullptr;
        }
        auto index = std::make_shared<PacketIndex>();
        index->channels = stated.channels;
        index->framesPerPacket = each;
        index->delay = delay_;
        if (!listPackets(*index) || (!isAac && delay_ > 0)) {
            return nullptr;
        }
        const std::int64_t all = std::ssize(index->packets) * each - delay_;
        if (std::abs(all - statedFrames()) > delay_ + std::int64_t{2} * each) {
            return nullptr;
        }
        index->frames = std::min(all, statedFrames());
        // Each restart costs as much as 18 packets: shorter runs seek faster, and stream slower.
        index->runLength = isAac ? 16 : 0;
        index->leadIn = [isAac](const PacketIndex&, std::int64_t packet) {
            return std::max<std::int64_t>(0, packet - (isAac ? 1 : 0));
        };
        const std::shared_ptr parameters = ownFfmpeg(FFMPEG(avcodec_parameters_alloc)());
        FFMPEG(avcodec_parameters_copy)(parameters.get(), track_.codecpar);
        index->makeDecoder = [parameters, channels = stated.channels] {
            return std::make_unique<FfmpegPacketDecoder>(parameters, channels);
        };
        return index;
    }

private:
    /// MP4, M4A, MOV and 3GP, which list every packet and state an exact length.
    bool isMovie() const {
        return QByteArrayView(input_.format().iformat->name).startsWith("mov,");
    }
    double secondsOf(std::int64_t ticks) const {
        return static_cast<double>(ticks) * av_q2d(track_.time_base);
    }
    std::int64_t statedFrames() const {
        return track_.duration <= 0
                   ? 0
                   : std::llround(
                         std::clamp(secondsOf(track_.duration) * stated.sampleRate, 0.0, 1e15));
    }
    /// Timestamps jitter by less than this, in seconds.
    double jitter(int frames) const { return std::max(0.05, 2 * frames / stated.sampleRate); }

    void readTags() {
        for (const AVDictionary* tags : {input_.format().metadata, track_.metadata}) {
            const AVDictionaryEntry* tag = nullptr;
            while ((tag = FFMPEG(av_dict_get)(tags, "", tag, AV_DICT_IGNORE_SUFFIX)) != nullptr) {
                stated.metadata.push_back({tag->key, tag->value});
            }
        }
    }

    /// False unless they are all in the file, evenly timed and all to be heard.
    bool listPackets(PacketIndex& index) const {
        constexpr int largestPacket = 1 << 24;
        const int count = FFMPEG(avformat_index_get_entries_count)(&track_);
        const double step = index.framesPerPacket / stated.sampleRate;
        const double allowed = jitter(index.framesPerPacket);
        const qint64 fileSize = input_.file().size();
        double last = 0;
        for (int number = 0; number < count && count <= audio_limit::packets; ++number) {
            const AVIndexEntry& entry = *FFMPEG(avformat_index_get_entry)(&track_, number);
            const double time = secondsOf(entry.timestamp);
            const bool isInside =
                std::int64_t{number} * index.framesPerPacket >= delay_ && number < count - 2;
            if (entry.pos < 0 || entry.size <= 0 || entry.size > largestPacket ||
                entry.pos > fileSize - entry.size ||
                (number > 0 && std::abs(time - last - step) > allowed) ||
                (isInside && (entry.flags & AVINDEX_DISCARD_FRAME) != 0)) {
                return false;
            }
            index.packets.push_back({entry.pos, entry.size});
            last = time;
        }
        return !index.packets.empty();
    }

    void sendPacket() {
        if (const int status = input_.read(*packet_); status < 0) {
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
                packet_->pts == AV_NOPTS_VALUE ? 0 : std::max(0.0, secondsOf(packet_->pts));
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

    /// Puts silence before the frame if its timestamp says that sound is missing.
    void takeFrame() {
        if (frame_->ch_layout.nb_channels != stated.channels ||
            frame_->sample_rate != stated.sampleRate) {
            warnings << "The rate or the channels change along the way. Only the part before that "
                        "is used.";
            ended_ = true;
            return;
        }
        const bool wasDamaged = std::exchange(damagedAt_, std::nullopt).has_value();
        std::int64_t count = frame_->nb_samples;
        firstFrames_ = firstFrames_ > 0 ? firstFrames_ : frame_->nb_samples;
        if (frame_->best_effort_timestamp != AV_NOPTS_VALUE) {
            const double time = secondsOf(frame_->best_effort_timestamp);
            const double gap = time - expected_.value_or(time);
            if (gap > (wasDamaged ? 1e-3 : jitter(std::max(firstFrames_, frame_->nb_samples)))) {
                fillGap(gap);
            }
            expected_ = time;
        }
        if (wasDamaged && silence_ == 0 && !warnings.contains(unplacedLossWarning)) {
            warnings << unplacedLossWarning;
        }
        if (expected_) {
            *expected_ += static_cast<double>(count) / stated.sampleRate;
        }
        // The last packet is filled up with samples that are not the recording's.
        if (isMovie() && packetsRead_ == FFMPEG(avformat_index_get_entries_count)(&track_) &&
            statedFrames() > made_) {
            count = std::min(count, statedFrames() - made_);
        }
        samples_.resize(count * stated.channels);
        copySamples(*frame_, samples_);
        taken_ = 0;
        made_ += count;
    }

    void fillGap(double seconds) {
        if (filled_ + seconds > audio_limit::lostSeconds) {
            warnings << unplacedLossWarning;
            return;
        }
        filled_ += seconds;
        silence_ = std::llround(seconds * stated.sampleRate);
        lost.push_back({made_, made_ + silence_});
        made_ += silence_;
    }

    void noteEnd() {
        const bool isShort = isMovie() && static_cast<double>(statedFrames() - made_ - delay_) >
                                              jitter(firstFrames_) * stated.sampleRate;
        if (!std::exchange(ended_, true) && isShort) {
            warnings << cutShortWarning;
        }
        failed_ = failed_ || damagedAt_.has_value();
    }

    FfmpegInput input_;
    AVStream& track_;
    FfmpegPointer<AVCodecContext> codec_;
    FfmpegPointer<AVPacket> packet_ = ownFfmpeg(FFMPEG(av_packet_alloc)());
    FfmpegPointer<AVFrame> frame_ = ownFfmpeg(FFMPEG(av_frame_alloc)());
    /// What read() has yet to give: frames of silence, and then these samples from `taken_` on.
    std::int64_t silence_ = 0;
    std::vector<float> samples_;
    std::size_t taken_ = 0;
    std::int64_t made_ = 0;
    std::int64_t packetsRead_ = 0;
    std::int64_t delay_ = 0;
    int firstFrames_ = 0;
    /// Timestamps in seconds: of the next frame, and of a damaged packet since the last frame.
    std::optional<double> expected_;
    std::optional<double> damagedAt_;
    double filled_ = 0;
    bool drained_ = false;
    bool ended_ = false;
    bool failed_ = false;
};

} // namespace

std::unique_ptr<Decoder> openWithFfmpeg(const QString& path, const Splice& splice) {
    return std::make_unique<FfmpegDecoder>(path, splice);
}

} // namespace chirpscope
