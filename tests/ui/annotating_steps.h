#pragma once

#include "tests/ui/driver.h"

#include <QDir>

namespace chirpscope::test {

inline constexpr auto ctrl = Qt::ControlModifier;
inline constexpr auto shift = Qt::ShiftModifier;

/// Three stereo files of three seconds that follow on, across midnight. Returns their folder.
inline QString writeNight(const Scratch& scratch) {
    QDir().mkpath(scratch.path("night"));
    for (const QString time : {"20240531_235955", "20240531_235958", "20240601_000001"}) {
        scratch.writeSound("night/A_" + time + ".wav",
                           {whiteNoise(3, 8000, 0.01), tone(3, 8000, 900, 0.1)}, 8000);
    }
    return scratch.path("night");
}

/// In Annotate, because the three views are slow and are tested elsewhere.
inline void openPlainly(Driver& user, const QStringList& paths) {
    user.window().places().first = ui::Place::Annotate;
    user.drop(paths);
}

} // namespace chirpscope::test
