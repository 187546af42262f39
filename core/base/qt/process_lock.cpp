#include "core/base/qt/process_lock.h"

#include <QFile>

#ifdef Q_OS_WIN
#include <windows.h>
#else
#include <cerrno>
#include <sys/file.h>
#include <sys/stat.h>
#endif

namespace chirpscope {

#ifdef Q_OS_WIN

struct ProcessLock::Held {
    HANDLE handle;
};

bool ProcessLock::claim() {
    if (held_) {
        return true;
    }
    const HANDLE handle = CreateFileW(path_.toStdWString().c_str(), GENERIC_WRITE, 0, nullptr,
                                      OPEN_ALWAYS, FILE_FLAG_DELETE_ON_CLOSE, nullptr);
    if (handle == INVALID_HANDLE_VALUE) {
        return GetLastError() != ERROR_SHARING_VIOLATION;
    }
    held_ = std::make_unique<Held>(Held{handle});
    return true;
}

void ProcessLock::release() {
    if (held_) {
        CloseHandle(held_->handle);
        held_.reset();
    }
}

#else

struct ProcessLock::Held {
    QFile file;
};

bool ProcessLock::claim() {
    // Its last owner may remove the file between our opening and our locking it.
    for (int tries = 0; !held_ && tries < 10; ++tries) {
        auto held = std::make_unique<Held>();
        held->file.setFileName(path_);
        if (!held->file.open(QIODevice::ReadWrite)) {
            return true;
        }
        if (flock(held->file.handle(), LOCK_EX | LOCK_NB) != 0 && errno == EWOULDBLOCK) {
            return false;
        }
        struct stat opened{};
        struct stat named{};
        if (fstat(held->file.handle(), &opened) == 0 &&
            stat(QFile::encodeName(path_).constData(), &named) == 0 &&
            opened.st_ino == named.st_ino) {
            held_ = std::move(held);
        }
    }
    return true;
}

void ProcessLock::release() {
    if (held_) {
        QFile::remove(path_);
        held_.reset();
    }
}

#endif

ProcessLock::ProcessLock(QString path) : path_(std::move(path)) {}

ProcessLock::~ProcessLock() {
    release();
}

} // namespace chirpscope
