#include "core/audio/ffmpeg_input.h"

#include "core/audio/sound_file.h"
#include "core/base/qt/files.h"

#include <QtEndian>

#include <algorithm>
#include <bit>
#include <cstring>
#include <span>

namespace chirpscope {
namespace {

/// How long a picture whose length is not stated is taken to last.
constexpr double longestPictureSeconds = 1;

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

/// Each frame states its own place. Next to damage, newer releases of FFmpeg guess it from the
/// frame before.
std::int64_t firstSampleOfFlacFrame(const AVPacket& packet, const AVCodecParameters& stream) {
    constexpr int longestHeader = 11; // up to the end of the number
    const std::uint8_t* bytes = packet.data;
    if (packet.size < longestHeader || bytes[0] != 0xFF || (bytes[1] & 0xFE) != 0xF8 ||
        bytes[4] == 0xFF || stream.extradata_size < 4) {
        return packet.pts;
    }
    const int length = std::countl_one(bytes[4]); // the number is coded as in UTF-8
    std::int64_t number = bytes[4] & 0x7F >> length;
    for (int at = 1; at < length; ++at) {
        number = number << 6 | (bytes[4 + at] & 0x3F);
    }
    const bool countsSamples = (bytes[1] & 1) != 0;
    const bool hasOneBlockSize = std::memcmp(stream.extradata, stream.extradata + 2, 2) == 0;
    return countsSamples     ? number
           : hasOneBlockSize ? number * qFromBigEndian<quint16>(stream.extradata)
                             : packet.pts;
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

void FreeFfmpeg::operator()(SwrContext* resampler) const {
    FFMPEG(swr_free)(&resampler);
}

FfmpegInput::FfmpegInput(const QString& path, const Splice& splice) : file_(path, splice) {
    if (!loadFfmpeg()) {
        throw fileError(path, "this is not a WAV, RF64, W64, FLAC, AIFF, Ogg or MP3 recording, and "
                              "other formats need FFmpeg, which is not installed. " +
                                  howToInstallFfmpeg());
    }
    constexpr int bufferBytes = 1 << 16;
    access_ = ownFfmpeg(FFMPEG(avio_alloc_context)(
        static_cast<unsigned char*>(FFMPEG(av_malloc)(bufferBytes)), bufferBytes, 0, &file_,
        &readForFfmpeg, nullptr, &seekForFfmpeg));
    openFormat(path);
    isBareStream_ = isOneOf({"aac", "ac3", "eac3", "dts", "loas"});
    // Some formats list their tracks only along the way.
    if ((format_->ctx_flags & AVFMTCTX_NOHEADER) != 0) {
        FFMPEG(avformat_find_stream_info)(format_.get(), nullptr);
        file_.requireNoFailure();
    }
    chooseTrack(path);
}

void FfmpegInput::chooseTrack(const QString& path) {
    const std::span streams(format_->streams, format_->nb_streams);
    const auto merit = [](const AVStream* stream) {
        return std::pair(FFMPEG(avcodec_find_decoder)(stream->codecpar->codec_id) != nullptr,
                         (stream->disposition & AV_DISPOSITION_DEFAULT) != 0);
    };
    for (AVStream* stream : streams) {
        if (stream->codecpar->codec_type == AVMEDIA_TYPE_AUDIO) {
            ++trackCount_;
            if (track_ == nullptr || merit(stream) > merit(track_)) {
                track_ = stream;
                trackNumber_ = trackCount_;
            }
        }
    }
    if (track_ == nullptr) {
        throw fileError(path, "the file has no sound track.");
    }
    for (AVStream* stream : streams) {
        stream->discard = stream == track_ || fileSeconds() > 0 ? AVDISCARD_DEFAULT : AVDISCARD_ALL;
    }
}

void FfmpegInput::openFormat(const QString& path) {
    // Newer releases of FFmpeg know this kind of playlist only by its name.
    const bool isM3u = bytesAt(file_, 0, 7) == "#EXTM3U";
    file_.seek(0);
    const AVInputFormat* kind = nullptr;
    const int score = FFMPEG(av_probe_input_buffer2)(access_.get(), &kind, "", nullptr, 0, 0);
    file_.requireNoFailure();
    if (isM3u || (score >= 0 && isPlaylist(*kind))) {
        throw fileError(path, "this is a playlist. Open the recordings that it lists.");
    }
    if (score <= AVPROBE_SCORE_RETRY) {
        throw notAudioError(path);
    }
    AVFormatContext* format = ownFfmpeg(FFMPEG(avformat_alloc_context)()).release();
    format->pb = access_.get();
    format->flags |= AVFMT_FLAG_CUSTOM_IO;
    if (std::string_view(kind->name) == "aac") { // its parser would hide where each packet lies
        format->flags |= AVFMT_FLAG_NOPARSE | AVFMT_FLAG_NOFILLIN;
    }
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

bool FfmpegInput::isOneOf(std::initializer_list<QByteArrayView> formats) const {
    const QByteArrayView names(format_->iformat->name);
    const QByteArrayView first(names.begin(), std::ranges::find(names, ','));
    return std::ranges::find(formats, first) != formats.end();
}

bool FfmpegInput::countsFromZero() const {
    return isOneOf({"flac", "wv", "tta", "ape"}) && trackSeconds() > 0;
}

double FfmpegInput::trackSeconds() const {
    // FFmpeg shortens the duration of an AVI that is cut, and gives a plain CAF none.
    if (isAvi() || (isOneOf({"caf"}) && track_->duration <= 0)) {
        return secondsOf(std::max<std::int64_t>(0, track_->nb_frames));
    }
    const bool isStated = isOneOf({"mov", "flac", "wv", "tta", "ape", "tak", "caf", "mxf"});
    return isStated ? secondsOf(std::max<std::int64_t>(0, track_->duration)) : 0;
}

double FfmpegInput::fileSeconds() const {
    if (isOneOf({"asf"})) { // each track is given the length of the whole
        return secondsOf(std::max<std::int64_t>(0, track_->duration));
    }
    const bool isStated = isOneOf({"matroska", "flv"}) &&
                          format_->duration_estimation_method != AVFMT_DURATION_FROM_BITRATE;
    return isStated
               ? static_cast<double>(std::max<std::int64_t>(0, format_->duration)) / AV_TIME_BASE
               : 0;
}

double FfmpegInput::secondsLostAtStart() const {
    // A piece of a longer stream starts late too, but then it ends after its stated length.
    const bool isLate = covered_.low > lengthSlackSeconds && covered_.low < covered_.high &&
                        covered_.high < fileSeconds() + lengthSlackSeconds + longestPictureSeconds;
    return fileSeconds() > 0 && isLate ? covered_.low : 0;
}

double FfmpegInput::secondsLostAtEnd() const {
    return fileSeconds() > 0 && covered_.low <= covered_.high ? fileSeconds() - covered_.high : 0;
}

int FfmpegInput::read(AVPacket& packet) {
    int status = 0;
    while ((status = readPastDamage(packet)) >= 0) {
        noteTimeOf(packet);
        if (packet.stream_index == track_->index) {
            if (isAvi()) {
                followAviIndex(packet);
            } else if (isOneOf({"aac"})) {
                followAdts(packet);
            } else if (isOneOf({"flac"})) {
                packet.pts = packet.dts = firstSampleOfFlacFrame(packet, *track_->codecpar);
            }
            break;
        }
    }
    return status;
}

int FfmpegInput::readPastDamage(AVPacket& packet) {
    const auto position = [this] { return FFMPEG(avio_seek)(access_.get(), 0, SEEK_CUR); };
    const auto readOne = [&] {
        FFMPEG(av_packet_unref)(&packet);
        const int status = FFMPEG(av_read_frame)(format_.get(), &packet);
        file_.requireNoFailure();
        return status;
    };
    std::int64_t from = position();
    int status = readOne();
    // FFmpeg gives up at a bad header in these two, although each packet can be read by itself.
    while (status == AVERROR_INVALIDDATA && isOneOf({"aac", "wv"})) {
        from = isOneOf({"wv"}) ? from + 1 : std::max(from + 1, position());
        if (from >= file_.size() || FFMPEG(avio_seek)(access_.get(), from, SEEK_SET) < 0) {
            break;
        }
        const int next = readOne();
        status = next >= 0 ? next : status;
    }
    return status;
}

void FfmpegInput::noteTimeOf(const AVPacket& packet) {
    const std::int64_t stamp = packet.pts != AV_NOPTS_VALUE ? packet.pts : packet.dts;
    if (stamp == AV_NOPTS_VALUE) {
        return;
    }
    const double tick = av_q2d(format_->streams[packet.stream_index]->time_base);
    const double start = static_cast<double>(stamp) * tick;
    const double unstated = packet.stream_index == track_->index ? 0 : longestPictureSeconds;
    const double length =
        packet.duration > 0 ? static_cast<double>(packet.duration) * tick : unstated;
    covered_ = {std::min(covered_.low, start), std::max(covered_.high, start + length)};
}

/// The index at the end of an AVI lists every chunk, also those that damage has wiped out.
void FfmpegInput::followAviIndex(const AVPacket& packet) {
    constexpr int chunkHeaderBytes = 8;
    const AVIndexEntry* entry = nullptr;
    while ((entry = FFMPEG(avformat_index_get_entry)(track_, nextEntry_)) != nullptr &&
           entry->pos <= packet.pos - chunkHeaderBytes - entry->size) {
        owed_ += entry->size;
        ++nextEntry_;
    }
    if (owed_ > 0 && entry != nullptr && entry->pos == packet.pos - chunkHeaderBytes) {
        passedOver_ += std::exchange(owed_, 0);
    }
    owed_ -= packet.size;
}

void FfmpegInput::followAdts(const AVPacket& packet) {
    if (lastEnd_ >= 0 && packet.pos > lastEnd_) {
        const qint64 position = file_.pos();
        const QByteArray start = bytesAt(file_, lastEnd_, 3);
        file_.seek(position);
        const bool isTag = start == "ID3" || start == "TAG" || start == "APE";
        passedOver_ += isTag ? 0 : packet.pos - lastEnd_;
    }
    lastEnd_ = packet.pos < 0 ? -1 : packet.pos + packet.size;
}

} // namespace chirpscope
