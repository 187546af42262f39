#include "core/audio/ffmpeg_library.h"

#include "core/base/error.h"

#include <QLibrary>
#include <QSysInfo>

namespace chirpscope {
namespace {

/// FFmpeg believes the sizes in a damaged header. This still holds its index of five days of sound.
constexpr std::size_t largestAllocation = std::size_t{512} << 20;

/// FFmpeg 5 has libavformat 59, and each release since has raised both numbers by one.
constexpr int ffmpegRelease = LIBAVFORMAT_VERSION_MAJOR - 54;

/// Where to look, in order. The empty one stands for the places that the system searches.
QStringList ffmpegFolders() {
    QStringList folders{""};
    // macOS does not search Homebrew's or MacPorts' folders by itself.
    if (QSysInfo::kernelType() == "darwin") {
        for (const QString homebrew : {"/opt/homebrew", "/usr/local"}) {
            folders << homebrew + "/lib/"
                    << homebrew + QString("/opt/ffmpeg@%1/lib/").arg(ffmpegRelease);
        }
        folders << "/opt/local/lib/";
    }
    return folders;
}

QFunctionPointer resolveInFfmpeg(const char* name) {
    for (const QString& folder : ffmpegFolders()) {
        // The layout of their structures holds only within the major version that we were built
        // with.
        for (const auto& [library, version] : {std::pair{"avformat", LIBAVFORMAT_VERSION_MAJOR},
                                               {"avcodec", LIBAVCODEC_VERSION_MAJOR},
                                               {"avutil", LIBAVUTIL_VERSION_MAJOR},
                                               {"swresample", LIBSWRESAMPLE_VERSION_MAJOR}}) {
#ifdef Q_OS_WIN
            const auto function =
                QLibrary::resolve(folder + QString("%1-%2").arg(library).arg(version), name);
#else
            const auto function = QLibrary::resolve(folder + library, version, name);
#endif
            if (function != nullptr) {
                return function;
            }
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

QString howToInstallFfmpeg() {
    if (QSysInfo::kernelType() == "darwin") {
        return QString("With Homebrew, run: brew install ffmpeg@%1").arg(ffmpegRelease);
    }
    if (QSysInfo::kernelType() == "winnt") {
        return "It comes with Chirpscope, so run Chirpscope's installer again.";
    }
    return QString("Install the libraries of FFmpeg %1. On Debian or Ubuntu, run: sudo apt install "
                   "libavformat%2")
        .arg(ffmpegRelease)
        .arg(LIBAVFORMAT_VERSION_MAJOR);
}

void* ffmpegFunction(const char* name) {
    const QFunctionPointer function = resolveInFfmpeg(name);
    if (function == nullptr) {
        throw Error(std::string("FFmpeg lacks the function ") + name + ". Install it again.");
    }
    return reinterpret_cast<void*>(function);
}

} // namespace chirpscope
