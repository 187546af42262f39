#pragma once

#include "core/base/task.h"
#include "core/tables/plain_table.h"

#include <QStringList>

#include <chrono>
#include <mutex>

namespace chirpscope::cli {

/// Standard output for results; standard error for warnings, errors and the progress bar.
/// Any thread may use it.
class Console {
public:
    Console();
    ~Console();
    Console(const Console&) = delete;
    Console& operator=(const Console&) = delete;

    /// Silences warnings and the progress bar, but not errors.
    bool quiet = false;
    /// Shows the bar even if standard error is not a terminal.
    bool forcesBar = false;
    unsigned threads = hardwareThreads();

    /// Work that runs for long under this task shows a bar, if standard error is a terminal.
    Task task();
    /// Throws Error if standard output cannot take the bytes.
    void print(const QByteArray& bytes);
    /// Sends the lines that `emitLines` makes to the table at `path`, whole or not at all, or
    /// prints them if `path` is empty.
    void send(const QString& path, const std::function<void(const TextSink&)>& emitLines);
    void warn(const QString& path, const QStringList& warnings);
    /// For what is neither a warning nor a result.
    void note(const QStringList& lines);
    void error(const QString& message);

private:
    void showProgress(double fraction);
    void clearBar();

    std::mutex mutex_;
    bool terminal_;
    bool barShown_ = false;
    std::chrono::steady_clock::time_point started_;
    std::chrono::steady_clock::time_point nextDraw_;
};

} // namespace chirpscope::cli
