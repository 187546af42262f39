#pragma once

#include <QString>

extern "C" {
#include <libavcodec/avcodec.h>
#include <libavformat/avformat.h>
#include <libavutil/opt.h>
#include <libswresample/swresample.h>
}

// FFmpeg 5 has only the older name, and FFmpeg 8 only the newer.
#ifndef AV_PROFILE_AAC_LOW
#define AV_PROFILE_AAC_LOW FF_PROFILE_AAC_LOW
#endif

namespace chirpscope {

/// Loads FFmpeg's libraries, once, and says whether they are there.
bool loadFfmpeg();
/// A sentence that suits this system, for when they are not.
QString howToInstallFfmpeg();
/// The address of one of their functions. Throws Error if there is none.
void* ffmpegFunction(const char* name);

} // namespace chirpscope

/// A function of FFmpeg. Linking it would bring in over a hundred libraries, and make every command
/// several times slower to start.
#define FFMPEG(name)                                                                               \
    ([] {                                                                                          \
        static const auto function = reinterpret_cast<decltype(&::name)>(ffmpegFunction(#name));   \
        return function;                                                                           \
    }())
