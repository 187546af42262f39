#pragma once

#include "tests/support/files.h"

#include <QDir>

namespace chirpscope::test {

/// A folder of recordings and tables, in which the command line is run.
struct Study : Scratch {
    /// Each of `recordings` has a call from 0.5 to 1 s, at 1 kHz in the first, 2 kHz in the next.
    explicit Study(const QStringList& recordings) {
        for (int n = 0; const QString& name : recordings) {
            ++n;
            QDir().mkpath(QFileInfo(path(name)).path());
            writeSound(
                name,
                {mixed(whiteNoise(2, 16000, 0.002, n), tone(0.5, 16000, 1000 * n, 0.3), 8000)},
                16000);
        }
    }

    void table(const QString& name, const QByteArray& bytes) const {
        QDir().mkpath(QFileInfo(path(name)).path());
        write(name, bytes);
    }

    /// Words that start with @ are paths in the study.
    Outcome run(const QString& command) const {
        QStringList words = command.split(' ');
        for (QString& word : words) {
            word = word.startsWith('@') ? path(word.mid(1)) : word;
        }
        return runCli(words);
    }

    /// "a.wav owl; b.wav wren", with the study's folder left off.
    QString cells(const QString& command, const QStringList& columns = {"file", "label"}) const {
        QStringList rows;
        for (const auto& row : rowsOf(run(command).out)) {
            QStringList own;
            for (const QString& column : columns) {
                own << QString(row[column]).remove(path("audio") + '/');
            }
            rows << own.join(' ');
        }
        return rows.join("; ");
    }
};

} // namespace chirpscope::test
