#pragma once

#include "core/base/qt/process_lock.h"
#include "core/tables/journal.h"

#include <QDateTime>

#include <condition_variable>
#include <memory>
#include <mutex>
#include <thread>

// A recovery file is a project file with absolute paths, and with an `origin` that names the
// project it belongs to. Each edit is appended after the byte 0x1E, as a project that holds only
// the items that came in, with the rows that went `out` and came `in`. One that a crash cut short
// is left out. The file is written whole again once the edits outweigh the project.
//
// While nothing is unsaved its name ends in `.ready`, and it is never offered. That copy is made
// on opening, so that the first edit costs no more than any other. The next start offers the files
// of windows that are no longer running. One that cannot be read is renamed to `.unreadable`, and
// has no effect on the last save.

namespace chirpscope {

/// Keeps one window's unsaved work in a Journal of its own, written on a thread of its own. The
/// file outlives this object if it holds unsaved work.
class RecoveryWriter {
public:
    /// `onFailure` gets a message, on the writer's thread, when writes begin to fail. They are
    /// tried again every few seconds.
    RecoveryWriter(const QString& folder, std::function<void(const QString&)> onFailure);
    /// Finishes what was asked for.
    ~RecoveryWriter();
    RecoveryWriter(const RecoveryWriter&) = delete;
    RecoveryWriter& operator=(const RecoveryWriter&) = delete;

    /// Returns at once; only the latest of a run is written. `path` and `stamp` are those of the
    /// project's last read or save, and empty if it has had none.
    void keep(Project project, const QString& path, const QByteArray& stamp);
    /// Nothing is unsaved, so nothing is to be offered after a crash. A copy of `project` is held
    /// ready all the same, so that the next keep() need only write what has changed.
    void prepare(Project project);
    /// Removes the file, when the work is given up. Returns at once.
    void clear();
    /// Waits for what was asked for, and says whether it succeeded.
    bool flush();

private:
    /// With no project, the file is to go.
    struct Order {
        std::optional<Project> project;
        QJsonObject origin;
        bool isUnsaved = false;
    };

    void place(Order order);
    void run();
    void carryOut(const Order& order);

    QString file_;
    ProcessLock lock_;
    Journal journal_;
    std::function<void(const QString&)> onFailure_;
    std::mutex mutex_;
    std::condition_variable changed_;
    std::optional<Order> waiting_;
    bool busy_ = false;
    bool failing_ = false;
    bool ending_ = false;
    std::thread thread_;
};

/// Work left by a window that is no longer running. While a copy of this exists, no other window
/// is offered it.
struct Recovery {
    QString file;
    QDateTime written;
    std::shared_ptr<ProcessLock> claim;

    /// With the `path` and `stamp` that were given to keep(), so that saving over a project that
    /// has changed since is a conflict. Throws Error if the file is damaged.
    LoadedProject read(const Task& task = {}) const;
    /// Once the work is given up, or is safe in a project or another recovery file.
    void discard() const;
    /// Renames a file that cannot be read, so that it is kept but not offered again.
    void setAside() const;
};

/// The newest first. Reads no contents, and removes the copies that such windows only held ready.
std::vector<Recovery> findRecoveries(const QString& folder);

} // namespace chirpscope
