#pragma once

#include <QApplication>
#include <QElapsedTimer>
#include <QFile>
#include <QTimer>

#include <ctime>
#include <functional>

// What the probes of the window share.
namespace chirpscope::test {

inline constexpr QSize screenSize(1920, 1080);

inline void runUntil(const std::function<bool()>& done) {
    QTimer heartbeat;
    heartbeat.start(20);
    while (!done()) {
        QApplication::processEvents(QEventLoop::WaitForMoreEvents);
    }
}

/// Lets a queued redraw, and then the paint event that it asks for, run.
inline void flushPainting() {
    QApplication::processEvents();
    QApplication::processEvents();
}

inline double millisecondsOf(const std::function<void()>& action) {
    QElapsedTimer timer;
    timer.start();
    action();
    return static_cast<double>(timer.nsecsElapsed()) / 1e6;
}

/// The processor's time for this thread alone, which other programs do not lengthen.
inline double ownMillisecondsOf(const std::function<void()>& action) {
    const auto now = [] {
        timespec time{};
        clock_gettime(CLOCK_THREAD_CPUTIME_ID, &time);
        return 1e3 * static_cast<double>(time.tv_sec) + static_cast<double>(time.tv_nsec) / 1e6;
    };
    const double start = now();
    action();
    return now() - start;
}

inline double peakMegabytes() {
    QFile status("/proc/self/status");
    const QString text = status.open(QIODevice::ReadOnly) ? status.readAll() : QByteArray();
    return text.section("VmHWM:", 1).section("kB", 0, 0).toDouble() / 1024;
}

} // namespace chirpscope::test
