#pragma once

#include "tests/support/signals.h"

#include <QMap>
#include <QStringList>
#include <QTemporaryDir>

#include <sndfile.h>

#include <functional>

namespace chirpscope::test {

/// A folder for one test's files, removed with it.
class Scratch {
public:
    QString path(const QString& name) const { return folder_.filePath(name); }
    QString write(const QString& name, const QByteArray& bytes) const;
    /// `format` is libsndfile's.
    QString writeSound(const QString& name, const std::vector<Samples>& channels, int rate,
                       int format = SF_FORMAT_WAV | SF_FORMAT_FLOAT) const;
    QStringList fileNames() const;

private:
    QTemporaryDir folder_;
};

QByteArray contentsOf(const QString& path);

/// The rows of a table with no quoted cells, by heading.
QList<QMap<QString, QString>> rowsOf(const QByteArray& table, char separator = ',');

struct Outcome {
    int status = -1;
    QByteArray out;
    QString errors;
};
/// Where the built programs are.
QString programFolder();
/// Runs one of the built programs, with no display.
Outcome runProgram(const QString& name, const QStringList& arguments);
Outcome runCli(const QStringList& arguments);

/// The message of the Error that `action` throws; empty if it throws none.
QString errorOf(const std::function<void()>& action);

} // namespace chirpscope::test
