#include "core/audio/ffmpeg_library.h"

#include "core/base/error.h"

#include <QLibrary>

namespace chirpscope {
namespace {

/// FFmpeg believes the sizes in a damaged header. This still holds its index of five days of sound.
constexpr std::size_t largestAllocation = std::size_t{512} << 20;

QFunctionPointer resolveInFfmpeg(const char* name) {
    // The layout of their structures holds only within the major version that we were built with.
    for (const auto& [library, version] : {std::pair{"avformat", LIBAVFORMAT_VERSION_MAJOR},
                                           {"avcodec", LIBAVCODEC_VERSION_MAJOR},
                                           {"avutil", LIBAVUTIL_VERSION_MAJOR}}) {
#ifdef Q_OS_WIN
        const auto function = QLibrary::resolve(QString("%1-%2").arg(library).arg(version), name);
#else
        const auto function = QLibrary::resolve(library, version, name);
#endif
        if (function != nullptr) {
            return function;
        }
    }
    return nullptr;
}

} // namespace

bool loadFfmpeg() {
    static const bool isLoaded = [] {
        if (resolveInFfmpeg("avformat_open_input") == nullptr) {
            return false;
        }
        FFMPEG(av_log_set_level)(AV_LOG_QUIET);
        FFMPEG(av_max_alloc)(largestAllocation);
        return true;
    }();
    return isLoaded;
}

void* ffmpegFunction(const char* name) {
    const QFunctionPointer function = resolveInFfmpeg(name);
    if (function == nullptr) {
        throw Error(std::string("FFmpeg lacks the function ") + name + ". Install it again.");
    }
    return reinterpret_cast<void*>(function);
}

} // namespace chirpscope
