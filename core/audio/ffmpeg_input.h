#pragma once

#include "core/audio/ffmpeg_library.h"
#include "core/audio/spliced_file.h"

#include <memory>

namespace chirpscope {

struct FreeFfmpeg {
    void operator()(AVIOContext* access) const;
    void operator()(AVFormatContext* format) const;
    void operator()(AVCodecContext* codec) const;
    void operator()(AVCodecParameters* parameters) const;
    void operator()(AVPacket* packet) const;
    void operator()(AVFrame* frame) const;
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

/// The first sound track of a file, as FFmpeg's packets. FFmpeg is handed the bytes and never the
/// name, and may open nothing: no other file, and no address.
class FfmpegInput {
public:
    /// Throws Error naming the file and the cause, as reading does.
    FfmpegInput(const QString& path, const Splice& splice);

    const AVFormatContext& format() const { return *format_; }
    AVStream& track() const { return *track_; }
    int trackCount() const { return trackCount_; }
    const SplicedFile& file() const { return file_; }
    /// FFmpeg's status: negative at the end, or at damage that it cannot pass.
    int read(AVPacket& packet);

private:
    void openFormat(const QString& path);

    SplicedFile file_;
    FfmpegPointer<AVIOContext> access_;
    FfmpegPointer<AVFormatContext> format_;
    AVStream* track_ = nullptr;
    int trackCount_ = 0;
};

} // namespace chirpscope
