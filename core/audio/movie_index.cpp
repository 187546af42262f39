#include "core/audio/movie_index.h"

#include "core/audio/audio_limits.h"
#include "core/audio/ffmpeg_codec.h"
#include "core/audio/timed_sound.h"

#include <cmath>

namespace chirpscope {
namespace {

class FfmpegPacketDecoder final : public PacketDecoder {
public:
    FfmpegPacketDecoder(std::shared_ptr<AVCodecParameters> parameters, int channels)
        : parameters_(std::move(parameters)), channels_(channels) {}

    /// A flush would not do: AAC's generator of noise runs on through it.
    void restart() override { codec_ = ownFfmpeg(openCodec(*parameters_, {0, 1}).release()); }

    bool decode(QByteArrayView bytes, std::span<float> out) override {
        FFMPEG(av_packet_unref)(packet_.get());
        if (FFMPEG(av_new_packet)(packet_.get(), static_cast<int>(bytes.size())) < 0) {
            throw std::bad_alloc();
        }
        std::ranges::copy(bytes, packet_->data);
        // A whole packet may give no frame: some decoders drop the first after a restart.
        bool isWhole = FFMPEG(avcodec_send_packet)(codec_.get(), packet_.get()) >= 0;
        while (FFMPEG(avcodec_receive_frame)(codec_.get(), frame_.get()) >= 0) {
            isWhole = frame_->ch_layout.nb_channels == channels_;
            if (isWhole) {
                copySamples(*frame_, out);
            }
        }
        return isWhole;
    }

private:
    std::shared_ptr<AVCodecParameters> parameters_;
    int channels_;
    FfmpegPointer<AVCodecContext> codec_;
    FfmpegPointer<AVPacket> packet_ = ownFfmpeg(FFMPEG(av_packet_alloc)());
    FfmpegPointer<AVFrame> frame_ = ownFfmpeg(FFMPEG(av_frame_alloc)());
};

bool listPackets(const FfmpegInput& input, double sampleRate, PacketIndex& index) {
    constexpr int largestPacket = 1 << 24;
    AVStream& track = input.track();
    const int count = FFMPEG(avformat_index_get_entries_count)(&track);
    const double step = index.framesPerPacket / sampleRate;
    const double jitter = std::max(0.05, 2 * step);
    const qint64 fileSize = input.file().size();
    GapFinder gaps(sampleRate);
    double last = 0;
    for (int number = 0; number < count && count <= audio_limit::packets; ++number) {
        const AVIndexEntry& entry = *FFMPEG(avformat_index_get_entry)(&track, number);
        const double time = input.secondsOf(entry.timestamp);
        const bool isInside =
            std::int64_t{number} * index.framesPerPacket >= index.delay && number < count - 2;
        gaps.add(time, index.framesPerPacket);
        if (entry.pos < 0 || entry.size <= 0 || entry.size > largestPacket ||
            entry.pos > fileSize - entry.size ||
            (number > 0 && std::abs(time - last - step) > jitter) ||
            (gaps.waiting() > GapFinder::reach && gaps.judgeNext() > 0) ||
            (isInside && (entry.flags & AVINDEX_DISCARD_FRAME) != 0)) {
            return false;
        }
        index.packets.push_back({entry.pos, entry.size});
        last = time;
    }
    return !index.packets.empty();
}

} // namespace

bool indexMovie(const FfmpegInput& input, double sampleRate, PacketIndex& index) {
    const bool isAac = input.track().codecpar->codec_id == AV_CODEC_ID_AAC;
    if (!listPackets(input, sampleRate, index) || (!isAac && index.delay > 0)) {
        return false;
    }
    const std::int64_t all = std::ssize(index.packets) * index.framesPerPacket - index.delay;
    if (std::abs(all - index.frames) > index.delay + std::int64_t{2} * index.framesPerPacket) {
        return false;
    }
    index.frames = std::min(all, index.frames);
    // Each restart costs as much as 18 packets: shorter runs seek faster, and stream slower.
    index.runLength = isAac ? 16 : 0;
    index.leadIn = [isAac](const PacketIndex&, std::int64_t packet) {
        return std::max<std::int64_t>(0, packet - (isAac ? 1 : 0));
    };
    const std::shared_ptr parameters = ownFfmpeg(FFMPEG(avcodec_parameters_alloc)());
    FFMPEG(avcodec_parameters_copy)(parameters.get(), input.track().codecpar);
    index.makeDecoder = [parameters, channels = index.channels] {
        return std::make_unique<FfmpegPacketDecoder>(parameters, channels);
    };
    return true;
}

} // namespace chirpscope
