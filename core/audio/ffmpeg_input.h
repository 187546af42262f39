#pragma once

#include "core/audio/ffmpeg_library.h"
#include "core/audio/spliced_file.h"
#include "core/base/region.h"

#include <cmath>
#include <memory>
#include <utility>

namespace chirpscope {

struct FreeFfmpeg {
    void operator()(AVIOContext* access) const;
    void operator()(AVFormatContext* format) const;
    void operator()(AVCodecContext* codec) const;
    void operator()(AVCodecParameters* parameters) const;
    void operator()(AVPacket* packet) const;
    void operator()(AVFrame* frame) const;
    void operator()(SwrContext* resampler) const;
};
template <typename Object>
using FfmpegPointer = std::unique_ptr<Object, FreeFfmpeg>;

/// Takes what one of FFmpeg's allocators returned.
template <typename Object>
FfmpegPointer<Object> ownFfmpeg(Object* object) {
    if (object == nullptr) {
        throw std::bad_alloc();
    }
    return FfmpegPointer<Object>(object);
}

/// One sound track of a file, as FFmpeg's packets: the default among those that can be decoded.
/// FFmpeg is handed the bytes and never the name, and may open no other file and no address.
class FfmpegInput {
public:
    /// Throws Error naming the file and the cause, as reading does.
    FfmpegInput(const QString& path, const Splice& splice);

    const AVFormatContext& format() const { return *format_; }
    AVStream& track() const { return *track_; }
    int trackCount() const { return trackCount_; }
    /// Among the sound tracks, from 1.
    int trackNumber() const { return trackNumber_; }
    const SplicedFile& file() const { return file_; }
    double secondsOf(std::int64_t ticks) const {
        return static_cast<double>(ticks) * av_q2d(track_->time_base);
    }

    /// MP4, M4A, MOV and 3GP, which list every packet and state an exact length.
    bool isMovie() const { return isOneOf({"mov"}); }
    /// It stamps a packet by counting those before it, so a lost one leaves no gap.
    bool isAvi() const { return isOneOf({"avi"}); }
    /// Packets end to end, with no stamps and no stated length.
    bool isBareStream() const { return isBareStream_; }
    /// Whether the sound is known to start at the stamp 0.
    bool countsFromZero() const;

    /// Outside movies, whole files state lengths that are wrong by up to this.
    static constexpr double lengthSlackSeconds = 0.25;
    /// The length that the header states for the track. 0 if it states none that can be trusted.
    double trackSeconds() const;
    /// For a header that states only one length for all tracks: how much of it had no packet of
    /// any track, once all are read. Otherwise 0.
    double secondsLostAtStart() const;
    double secondsLostAtEnd() const;

    /// FFmpeg's status: negative at the end, or at damage that it cannot pass.
    int read(AVPacket& packet);
    /// The bytes of sound that reading has passed over since the last call, in the formats whose
    /// stamps do not show such a loss.
    std::int64_t takeBytesPassedOver() { return std::exchange(passedOver_, 0); }

private:
    void openFormat(const QString& path);
    void chooseTrack(const QString& path);
    bool isOneOf(std::initializer_list<QByteArrayView> formats) const;
    double fileSeconds() const;
    int readPastDamage(AVPacket& packet);
    void noteTimeOf(const AVPacket& packet);
    void followAviIndex(const AVPacket& packet);
    void followAdts(const AVPacket& packet);

    SplicedFile file_;
    FfmpegPointer<AVIOContext> access_;
    FfmpegPointer<AVFormatContext> format_;
    AVStream* track_ = nullptr;
    int trackCount_ = 0;
    int trackNumber_ = 0;
    bool isBareStream_ = false;
    /// From the start of the earliest packet of any track to the end of the latest, in seconds.
    Interval covered_{HUGE_VAL, -HUGE_VAL};
    std::int64_t passedOver_ = 0;
    /// In an AVI: the first entry of the index that is not yet passed, and by how many bytes the
    /// entries before it exceed the packets that were read.
    int nextEntry_ = 0;
    std::int64_t owed_ = 0;
    /// In raw AAC: where the last packet ended.
    std::int64_t lastEnd_ = -1;
};

} // namespace chirpscope
