#include "core/audio/ffmpeg_input.h"

#include "core/audio/sound_file.h"
#include "core/base/qt/files.h"

#include <span>

namespace chirpscope {
namespace {

int readForFfmpeg(void* file, std::uint8_t* out, int size) {
    const qint64 count = static_cast<SplicedFile*>(file)->read(reinterpret_cast<char*>(out), size);
    return count > 0 ? static_cast<int>(count) : count == 0 ? AVERROR_EOF : AVERROR(EIO);
}

std::int64_t seekForFfmpeg(void* file, std::int64_t offset, int whence) {
    auto& device = *static_cast<SplicedFile*>(file);
    return (whence & AVSEEK_SIZE) != 0
               ? device.size()
               : SplicedFile::seekFrom(device, offset, whence & ~AVSEEK_FORCE);
}

/// Formats that only say where the sound is. They are known here for the sake of the message.
bool isPlaylist(const AVInputFormat& format) {
    return QByteArrayList{"hls", "concat", "dash", "sdp", "imf", "vobsub"}.contains(format.name);
}

} // namespace

void FreeFfmpeg::operator()(AVIOContext* access) const {
    FFMPEG(av_free)(access->buffer);
    FFMPEG(avio_context_free)(&access);
}
void FreeFfmpeg::operator()(AVFormatContext* format) const {
    FFMPEG(avformat_close_input)(&format);
}
void FreeFfmpeg::operator()(AVCodecContext* codec) const {
    FFMPEG(avcodec_free_context)(&codec);
}
void FreeFfmpeg::operator()(AVCodecParameters* parameters) const {
    FFMPEG(avcodec_parameters_free)(&parameters);
}
void FreeFfmpeg::operator()(AVPacket* packet) const {
    FFMPEG(av_packet_free)(&packet);
}
void FreeFfmpeg::operator()(AVFrame* frame) const {
    FFMPEG(av_frame_free)(&frame);
}

FfmpegInput::FfmpegInput(const QString& path, const Splice& splice) : file_(path, splice) {
    if (!loadFfmpeg()) {
        throw fileError(
            path, QString("this is not a WAV, RF64, W64, FLAC, AIFF, Ogg or MP3 recording, and "
                          "other formats need FFmpeg, which is not installed. On Debian, run: "
                          "sudo apt install libavformat%1")
                      .arg(LIBAVFORMAT_VERSION_MAJOR));
    }
    constexpr int bufferBytes = 1 << 16;
    access_ = ownFfmpeg(FFMPEG(avio_alloc_context)(
        static_cast<unsigned char*>(FFMPEG(av_malloc)(bufferBytes)), bufferBytes, 0, &file_,
        &readForFfmpeg, nullptr, &seekForFfmpeg));
    openFormat(path);
    const auto streams = [this] { return std::span(format_->streams, format_->nb_streams); };
    const auto isSound = [](const AVStream* stream) {
        return stream->codecpar->codec_type == AVMEDIA_TYPE_AUDIO;
    };
    // Some formats list their tracks only along the way.
    if ((format_->ctx_flags & AVFMTCTX_NOHEADER) != 0) {
        FFMPEG(avformat_find_stream_info)(format_.get(), nullptr);
        file_.requireNoFailure();
    }
    for (AVStream* stream : streams()) {
        trackCount_ += isSound(stream) ? 1 : 0;
        track_ = track_ == nullptr && isSound(stream) ? stream : track_;
        stream->discard = stream == track_ ? AVDISCARD_DEFAULT : AVDISCARD_ALL;
    }
    if (track_ == nullptr) {
        throw fileError(path, "the file has no sound track.");
    }
}

void FfmpegInput::openFormat(const QString& path) {
    const AVInputFormat* kind = nullptr;
    const int score = FFMPEG(av_probe_input_buffer2)(access_.get(), &kind, "", nullptr, 0, 0);
    file_.requireNoFailure();
    if (score >= 0 && isPlaylist(*kind)) {
        throw fileError(path, "this is a playlist. Open the recordings that it lists.");
    }
    if (score <= AVPROBE_SCORE_RETRY) {
        throw notAudioError(path);
    }
    AVFormatContext* format = ownFfmpeg(FFMPEG(avformat_alloc_context)()).release();
    format->pb = access_.get();
    format->flags |= AVFMT_FLAG_CUSTOM_IO;
    format->io_open = [](AVFormatContext*, AVIOContext**, const char*, int, AVDictionary**) {
        return AVERROR(EPERM);
    };
    format->protocol_whitelist = FFMPEG(av_strdup)("none"); // for what does not go by io_open
    const int status = FFMPEG(avformat_open_input)(&format, "", kind, nullptr);
    format_.reset(format);
    file_.requireNoFailure();
    if (status < 0) {
        throw fileError(path, QString("the recording (%1) is damaged, or was never finished.")
                                  .arg(kind->long_name != nullptr ? kind->long_name : kind->name));
    }
}

int FfmpegInput::read(AVPacket& packet) {
    int status = 0;
    do {
        FFMPEG(av_packet_unref)(&packet);
        status = FFMPEG(av_read_frame)(format_.get(), &packet);
        file_.requireNoFailure();
    } while (status >= 0 && packet.stream_index != track_->index);
    return status;
}

} // namespace chirpscope
