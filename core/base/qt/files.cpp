#include "core/base/qt/files.h"

#include <QDir>
#include <QFileInfo>
#include <QSaveFile>

#include <algorithm>
#include <cerrno>
#ifdef Q_OS_WIN
#include <io.h>
#include <windows.h>
#else
#include <unistd.h>
#endif

namespace chirpscope {
namespace {

/// False, with the cause in errno, if the disk has not taken the bytes. Some disks cannot say.
bool syncToDisk(int handle) {
#if defined(Q_OS_WIN)
    const int status = _commit(handle);
#elif defined(Q_OS_LINUX)
    const int status = fdatasync(handle);
#else
    const int status = fsync(handle);
#endif
    return status == 0 || errno == EINVAL || errno == ENOTSUP || errno == ENOSYS;
}

/// Windows does not replace a file that is open. Dropbox and virus scanners let go in a moment, and
/// Excel only when the user closes the table.
bool waitUntilFree([[maybe_unused]] const QString& path) {
#ifdef Q_OS_WIN
    constexpr int tries = 40;
    constexpr DWORD pauseMs = 50;
    const std::wstring name = QDir::toNativeSeparators(path).toStdWString();
    for (int tried = 0; tried < tries; ++tried) {
        const HANDLE file =
            CreateFileW(name.c_str(), DELETE, 0, nullptr, OPEN_EXISTING, 0, nullptr);
        if (file != INVALID_HANDLE_VALUE) {
            return CloseHandle(file) != 0;
        }
        if (GetLastError() != ERROR_SHARING_VIOLATION) {
            return true;
        }
        Sleep(pauseMs);
    }
    return false;
#else
    return true;
#endif
}

} // namespace

Error fileError(const QString& path, const QString& cause) {
    return Error((QDir::toNativeSeparators(path) + ": " + cause).toStdString());
}

QString absolutePathOf(const QString& path) {
    return QDir::cleanPath(QFileInfo(path).absoluteFilePath());
}

QString commonFolder(const QStringList& folders) {
    QStringList common = folders.value(0).split('/');
    for (const QString& folder : folders) {
        const QStringList parts = folder.split('/');
        common.erase(std::ranges::mismatch(common, parts).in1, common.end());
    }
    return common.join('/');
}

void openForReading(QFile& file, QIODevice::OpenMode extraFlags) {
    const QFileInfo info(file.fileName());
    if (info.isSymLink() && !info.exists()) {
        throw fileError(file.fileName(),
                        "this is a link to " + info.symLinkTarget() + ", which is not there.");
    }
    if (!info.exists() && file.fileName().contains(QChar::ReplacementCharacter)) {
        throw fileError(file.fileName(),
                        "cannot be opened, because its name is not UTF-8. Rename it.");
    }
    if (info.isDir() && !(info.isReadable() && info.isExecutable())) {
        throw fileError(file.fileName(), "the folder cannot be read.");
    }
    if (!info.exists()) {
        throw fileError(file.fileName(), "there is no such file.");
    }
    if (info.isDir()) {
        throw fileError(file.fileName(), "this is a folder, not a file.");
    }
    if (!file.open(QIODevice::ReadOnly | extraFlags)) {
        throw fileError(file.fileName(), "cannot be read (" + file.errorString() + ").");
    }
}

void openForWriting(QFileDevice& file) {
    if (!QFileInfo(file.fileName()).dir().exists()) {
        throw fileError(file.fileName(), "cannot be written, because its folder does not exist.");
    }
    if (!file.open(QIODevice::WriteOnly)) {
        throw fileError(file.fileName(), "cannot be written (" + file.errorString() + ").");
    }
}

void commit(QSaveFile& file) {
    // Qt 6.4 commits a file whose last bytes could not be flushed, and reports no error.
    const auto require = [&](bool done, const auto& cause) {
        if (!done) {
            throw fileError(file.fileName(), "cannot be written (" + cause() + ").");
        }
    };
    const auto ownCause = [&] { return file.errorString(); };
    require(file.error() == QFileDevice::NoError && file.flush(), ownCause);
    // Nor does it heed a failed sync, which is when a network disk tells of a full quota.
    require(syncToDisk(file.handle()), [] { return qt_error_string(errno); });
    if (!waitUntilFree(file.fileName())) {
        throw fileError(file.fileName(), "cannot be written, because another program has it open. "
                                         "Close it there, or choose another name.");
    }
    require(file.commit(), ownCause);
}

void writeWhole(const QString& path, const std::function<void(QFileDevice&)>& write) {
    QSaveFile file(path);
    openForWriting(file);
    write(file);
    commit(file);
}

void writeWhole(const QString& path, const QByteArray& bytes) {
    writeWhole(path, [&](QFileDevice& file) { file.write(bytes); });
}

} // namespace chirpscope
