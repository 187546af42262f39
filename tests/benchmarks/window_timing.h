#pragma once

#include <QApplication>
#include <QElapsedTimer>
#include <QTimer>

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

} // namespace chirpscope::test
