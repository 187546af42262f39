#include "core/tables/recovery.h"

#include "core/base/error.h"

#include <QDir>
#include <QUuid>

namespace chirpscope {
namespace {

/// Ends the name of a recovery file while it holds nothing that is unsaved.
constexpr auto readySuffix = ".ready";

} // namespace

RecoveryWriter::RecoveryWriter(const QString& folder, std::function<void(const QString&)> onFailure)
    : file_(QDir(folder).filePath(QUuid::createUuid().toString(QUuid::Id128) + ".recovery")),
      lock_(file_ + ".lock"), onFailure_(std::move(onFailure)), thread_([this] { run(); }) {}

RecoveryWriter::~RecoveryWriter() {
    flush();
    if (journal_.path() != file_) {
        clear();
        flush();
    }
    std::unique_lock guard(mutex_);
    ending_ = true;
    guard.unlock();
    changed_.notify_all();
    thread_.join();
}

void RecoveryWriter::keep(Project project, const QString& path, const QByteArray& stamp) {
    place({std::move(project), {{"path", path}, {"stamp", QString::fromLatin1(stamp)}}, true});
}

void RecoveryWriter::prepare(Project project) {
    place({std::move(project), {}, false});
}

void RecoveryWriter::clear() {
    place({});
}

bool RecoveryWriter::flush() {
    std::unique_lock guard(mutex_);
    changed_.wait(guard, [this] { return !waiting_ && !busy_; });
    return !failing_;
}

void RecoveryWriter::place(Order order) {
    const std::scoped_lock guard(mutex_);
    waiting_ = std::move(order);
    changed_.notify_all();
}

void RecoveryWriter::run() {
    const auto ordered = [this] { return waiting_.has_value() || ending_; };
    Order order;
    std::unique_lock guard(mutex_);
    while (true) {
        if (failing_) {
            changed_.wait_for(guard, std::chrono::seconds(3), ordered);
        } else {
            changed_.wait(guard, ordered);
        }
        if (waiting_) {
            order = *std::exchange(waiting_, std::nullopt);
        } else if (ending_) {
            return;
        }
        busy_ = true;
        guard.unlock();
        bool failed = false;
        try {
            carryOut(order);
            order = {};
        } catch (const std::exception& error) {
            failed = true;
            if (!failing_ && onFailure_) {
                onFailure_(QString("Unsaved work is not protected against a crash. ") +
                           error.what());
            }
        }
        guard.lock();
        busy_ = false;
        failing_ = failed;
        changed_.notify_all();
    }
}

void RecoveryWriter::carryOut(const Order& order) {
    if (!order.project) {
        journal_.remove();
        lock_.release();
        return;
    }
    QDir().mkpath(QFileInfo(file_).absolutePath());
    lock_.claim(); // nobody else can have this name
    if (order.isUnsaved) {
        journal_.write(file_, *order.project, order.origin);
        return;
    }
    journal_.moveTo(file_ + readySuffix);
    try {
        journal_.write(file_ + readySuffix, *order.project, {});
    } catch (const Error&) {
        journal_.remove(); // nothing is at risk yet, and the first edit tries again
    }
}

LoadedProject Recovery::read(const Task& task) const {
    return Journal::read(file, task);
}

void Recovery::discard() const {
    QFile::remove(file);
}

void Recovery::setAside() const {
    QFile::rename(file, file + ".unreadable");
}

std::vector<Recovery> findRecoveries(const QString& folder) {
    for (const QFileInfo& ready :
         QDir(folder).entryInfoList({QString("*") + readySuffix}, QDir::Files)) {
        ProcessLock owner(ready.dir().filePath(ready.completeBaseName() + ".lock"));
        if (owner.claim()) {
            QFile::remove(ready.filePath());
        }
    }
    std::vector<Recovery> found;
    for (const QFileInfo& file :
         QDir(folder).entryInfoList({"*.recovery"}, QDir::Files, QDir::Time)) {
        const auto claim = std::make_shared<ProcessLock>(file.filePath() + ".lock");
        if (claim->claim()) {
            found.push_back({file.filePath(), file.lastModified(), claim});
        }
    }
    return found;
}

} // namespace chirpscope
