#pragma once

#include <QFile>
#include <QTest>

#include <cstdint>

#ifdef Q_OS_WIN
#define SKIP_ON_WINDOWS(reason) QSKIP(reason)
#else
#define SKIP_ON_WINDOWS(reason)
#endif
#define REQUIRE_OBSTACLES()                                                                        \
    SKIP_ON_WINDOWS("a full disk and a locked folder are made by POSIX calls")

// Wine shows /proc too, but what it lists there is not the test's own.
#ifdef Q_OS_LINUX
#define REQUIRE_OPEN_FILE_COUNT()
#else
#define REQUIRE_OPEN_FILE_COUNT() QSKIP("open files are counted in Linux's /proc")
#endif

namespace chirpscope::test {

/// Returns how many files this process has open. It works only on Linux.
qsizetype openFileCount();

/// While it exists, a file that grows past `bytes` fails as on a full disk.
class FullDisk {
public:
    explicit FullDisk(std::uint64_t bytes);
    FullDisk(const FullDisk&) = delete;
    FullDisk& operator=(const FullDisk&) = delete;
    ~FullDisk();

private:
    std::uint64_t earlier_;
};

/// While it exists, nothing can be written in the folder.
class ReadOnlyFolder {
public:
    explicit ReadOnlyFolder(QString path);
    ReadOnlyFolder(const ReadOnlyFolder&) = delete;
    ReadOnlyFolder& operator=(const ReadOnlyFolder&) = delete;
    ~ReadOnlyFolder();

    /// False for a root that cannot become another user.
    bool holds = true;

private:
    QString path_;
    QFile::Permissions earlier_;
    bool wasRoot_ = false;
};

} // namespace chirpscope::test
