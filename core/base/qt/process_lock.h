#pragma once

#include <QString>

#include <memory>

namespace chirpscope {

/// A lock file that the system frees when its process ends, however it ends and on whichever
/// computer. What the file holds means nothing, so one that is left behind stops nobody.
class ProcessLock {
public:
    explicit ProcessLock(QString path);
    ~ProcessLock();
    ProcessLock(const ProcessLock&) = delete;
    ProcessLock& operator=(const ProcessLock&) = delete;

    /// False only if somebody else holds it. Where no lock can be made, as on a full disk, nobody
    /// is kept out.
    bool claim();
    /// Removes the file, if it was claimed.
    void release();

private:
    struct Held;

    QString path_;
    std::unique_ptr<Held> held_;
};

} // namespace chirpscope
