#include "tests/support/obstacles.h"

#include <QDir>

#include <csignal>
#include <utility>
#ifndef Q_OS_WIN
#include <sys/resource.h>
#include <unistd.h>
#endif

namespace chirpscope::test {
namespace {

/// Returns the earlier limit.
std::uint64_t limitFileSize(std::uint64_t bytes) {
#ifndef Q_OS_WIN
    std::signal(SIGXFSZ, SIG_IGN);
    rlimit limit{};
    getrlimit(RLIMIT_FSIZE, &limit);
    bytes = std::exchange(limit.rlim_cur, bytes);
    setrlimit(RLIMIT_FSIZE, &limit);
#endif
    return bytes;
}

} // namespace

qsizetype openFileCount() {
    return QDir("/proc/self/fd").entryList(QDir::Files).size();
}

FullDisk::FullDisk(std::uint64_t bytes) : earlier_(limitFileSize(bytes)) {}

FullDisk::~FullDisk() {
    limitFileSize(earlier_);
}

ReadOnlyFolder::ReadOnlyFolder(QString path)
    : path_(std::move(path)), earlier_(QFile::permissions(path_)) {
    QFile::setPermissions(path_,
                          QFile::ReadOwner | QFile::ExeOwner | QFile::ReadOther | QFile::ExeOther);
#ifndef Q_OS_WIN
    constexpr uid_t nobody = 65534;
    if (geteuid() == 0) { // who may write anywhere
        holds = wasRoot_ = seteuid(nobody) == 0;
    }
#endif
}

ReadOnlyFolder::~ReadOnlyFolder() {
#ifndef Q_OS_WIN
    if (wasRoot_ && seteuid(0) != 0) {
        qFatal("The test cannot become root again.");
    }
#endif
    QFile::setPermissions(path_, earlier_);
}

} // namespace chirpscope::test
