#pragma once

#include "tests/support/files.h"
#include "tests/support/wave_bytes.h"

#include <QDir>

namespace chirpscope::test {

/// Writes a file of a study, and the folders above it.
inline QString writeBelow(const Scratch& scratch, const QString& name, const QByteArray& bytes) {
    QDir().mkpath(QFileInfo(scratch.path(name)).path());
    return scratch.write(name, bytes);
}

/// A recording at a rate so low that hours of it are small. `comment` is as an AudioMoth's.
inline QString record(const Scratch& scratch, const QString& name, int seconds = 60,
                      const QByteArray& comment = {}) {
    constexpr int rate = 200;
    const QByteArray notes =
        comment.isEmpty() ? QByteArray() : chunk("LIST", "INFO" + chunk("ICMT", comment + '\0'));
    return writeBelow(
        scratch, name,
        riff(formatChunk(rate) + notes + chunk("data", countingSamples(rate * seconds))));
}

/// Without the headings, and with a space between rows.
inline QByteArray bodyOf(const Outcome& outcome) {
    return outcome.out.mid(outcome.out.indexOf('\n') + 1).trimmed().replace('\n', ' ');
}

} // namespace chirpscope::test
