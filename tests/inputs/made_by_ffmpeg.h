#pragma once

#include "core/audio/recording.h"
#include "tests/support/files.h"
#include "tests/support/wave_bytes.h"

#include <QProcess>
#include <QRegularExpression>
#include <QStandardPaths>

#define REQUIRE_FFMPEG()                                                                           \
    if (QStandardPaths::findExecutable("ffmpeg").isEmpty())                                        \
    QSKIP("the program ffmpeg, which makes the files, is not installed")

namespace chirpscope::test {

/// Runs the program ffmpeg to make `output`, and returns that, or nothing if it fails. In `flags`,
/// IN stands for `input`.
inline QString runFfmpeg(const QString& input, const QString& flags, const QString& output) {
    QStringList words = ("-v error -nostdin -y " + flags).split(' ');
    words.replaceInStrings(QRegularExpression("^IN$"), input);
    return QProcess::execute("ffmpeg", words << output) == 0 ? output : QString();
}

/// The mean time of the energy within `time`.
inline double centreOf(const Recording& recording, Interval time) {
    const double rate = recording.info().sampleRate;
    const auto first = static_cast<std::int64_t>(time.low * rate);
    double energy = 0;
    double moment = 0;
    for (std::int64_t index = first;
         const double sample :
         samplesOf(*recording.channel(1), first, static_cast<std::size_t>(time.size() * rate))) {
        energy += sample * sample;
        moment += sample * sample * static_cast<double>(index++);
    }
    return moment / energy / rate;
}

} // namespace chirpscope::test
